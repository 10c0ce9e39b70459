#include "hosts/osc/server/dispatcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/printable.h"
#include "hosts/osc/codec/packet.h"
#include "hosts/osc/codec/pattern.h"

namespace tutti::osc {
namespace {

/// What the server sends and has no port for. Answering these could start an endless exchange.
constexpr std::string_view kNotices[] = {"/error", "/warning", "/subscribed", "/bank/loaded",
                                         "/bindings/saved"};
constexpr std::size_t kMaxQuotedBytes = 512;

/// Whether `seconds` have passed since `last`, which then moves on.
bool isDue(TimeTag& last, TimeTag now, double seconds) {
    const double passed = now.secondsAfter(last);
    if (passed >= 0 && passed < seconds) {
        return false;
    }
    last = passed >= 0 && passed < 2 * seconds ? last.plus(seconds) : now;
    return true;
}

std::string formsOf(const Port& port) {
    std::string forms;
    for (const std::string& form : port.forms) {
        forms += (forms.empty() ? "" : " or ") + (form.empty() ? "none" : '\'' + form + '\'');
    }
    return forms;
}

}  // namespace

class Dispatcher::Conversation final : public Exchange {
public:
    Conversation(Dispatcher& owner, const Endpoint& sender) : owner_(owner), sender_(sender) {}

    void reply(std::string_view address, const Fields& fields) override {
        owner_.clients_.reply(sender_, address, fields);
    }

    void subscribe(Topic topic, std::optional<std::uint16_t> udpPort) override {
        // Each change would come back as another, for ever.
        if (udpPort == owner_.options_.local.port && sender_.isOfThisMachine()) {
            throw std::runtime_error(
                "that is the server's own port; name the one that the client listens on");
        }
        // The newcomer is to hear only of what changes from now on.
        owner_.watcher_.scan();
        owner_.clients_.subscribe(sender_, topic, udpPort);
    }

    void unsubscribe(std::optional<std::uint16_t> udpPort) override {
        owner_.clients_.unsubscribe(sender_.withPort(udpPort.value_or(sender_.port)));
    }

    void dropScheduled() override {
        owner_.schedule_.clear();
        // Notes that have gone to the engine ahead of their time have just lost their releases.
        if (owner_.lastFrame_ > owner_.context_.synth.now()) {
            owner_.context_.synth.silence(owner_.lastFrame_);
        }
    }

private:
    Dispatcher& owner_;
    const Endpoint& sender_;
};

Dispatcher::Dispatcher(const Context& context, DispatcherOptions options)
    : context_(context),
      options_(std::move(options)),
      clients_(options_.transmit),
      watcher_(context, catalog_, clients_,
               [this](Counter counter) {
                   return counter == Counter::Lost
                              ? options_.lost()
                              : counts_[static_cast<int>(counter)].load(std::memory_order_relaxed);
               }),
      clock_(context.synth.sampleRate()) {}

Dispatcher::~Dispatcher() {
    if (ownsMonitor_) {
        context_.synth.monitor().setOn(false);
    }
}

void Dispatcher::tick(Frame frame, TimeTag now) {
    now_ = now;
    if (const double rate = context_.synth.sampleRate(); rate != clock_.sampleRate()) {
        clock_ = FrameClock(rate);
    }
    clock_.observe(now, frame);
    patternSteps_ = kMaxPatternSteps;
    releaseScheduled();
    if (isDue(lastScan_, now, kScanSeconds) && clients_.wanted(Topic::Changes)) {
        watcher_.scan();
    }
    if (isDue(lastMeters_, now, kMeterSeconds)) {
        sendMeters();
    }
}

void Dispatcher::receive(std::string_view packet, const Endpoint& sender) {
    count(Counter::Packets);
    if (!PacketReader::isValid(packet)) {
        return count(Counter::Malformed);
    }
    try {
        schedule_.add(packet, sender, now_);
    } catch (const std::runtime_error& error) {
        return refuse(sender, "#bundle", error.what());
    }
    patternSteps_ = kMaxPatternSteps;
    for (PacketReader reader(packet); reader.next();) {
        if (reader.time().isImmediate()) {
            dispatch(reader.messageBytes(), sender, kNow);
        }
    }
    releaseScheduled();
}

void Dispatcher::releaseScheduled() {
    while (const std::optional<Schedule::Entry> entry = schedule_.take(now_.plus(kLeadSeconds))) {
        Frame frame = clock_.frameAt(entry->time);
        lastFrame_ = std::max(lastFrame_, frame);
        if (frame < context_.synth.now()) {
            count(Counter::Late);
            frame = kNow;
        }
        dispatch(entry->bytes, entry->sender, frame);
    }
}

void Dispatcher::sendMeters() {
    audio::Monitor& monitor = context_.synth.monitor();
    if (clients_.wanted(Topic::Meters)) {
        ownsMonitor_ = ownsMonitor_ || !monitor.isOn();
        monitor.setOn(true);
        clients_.broadcast(Topic::Meters, "/meters", watcher_.read(catalog_.tree().find("/meters")));
    } else if (std::exchange(ownsMonitor_, false)) {
        monitor.setOn(false);
    }
}

void Dispatcher::dispatch(std::string_view bytes, const Endpoint& sender, Frame frame) {
    const Message message(bytes);
    const std::string_view address = message.address();
    const Tree& tree = catalog_.tree();
    if (const Match match = tree.route(message); match && exists(match)) {
        deliver(match, address, bytes, sender, frame);
    } else if (match) {
        refuse(sender, address,
               fmt::format("there are {} channels; synth.midi-channels sets that", watcher_.channels()));
    } else if (const Match named = tree.find(address)) {
        const Port& port = catalog_.ports()[named.port];
        refuse(sender, address,
               port.write ? fmt::format("its arguments are {}, not '{}'", formsOf(port), message.types())
                          : "it can only be read");
    } else if (isPattern(address)) {
        dispatchPattern(bytes, sender, frame);
    } else if (std::ranges::count(kNotices, address) == 0) {
        refuse(sender, address, "there is no such port");
    }
}

void Dispatcher::dispatchPattern(std::string_view bytes, const Endpoint& sender, Frame frame) {
    const Message message(bytes);
    std::vector<std::pair<Match, std::string>> found;
    const auto collect = [&](const Match& match, std::string_view address) {
        // Actions are left out, or `/*` would press every button.
        const Port& port = catalog_.ports()[match.port];
        if ((port.read || port.isOfChannel()) && exists(match) &&
            catalog_.tree().accepts(match.port, message.types())) {
            found.emplace_back(match, address);
        }
    };
    if (message.address().size() > kMaxPatternLength ||
        !catalog_.tree().expand(message.address(), patternSteps_, collect)) {
        return refuse(sender, message.address(), "the pattern is too long or too wide");
    }
    if (found.empty()) {
        refuse(sender, message.address(), "the pattern matches no port that takes these arguments");
    }
    for (const auto& [match, address] : found) {
        deliver(match, address, bytes, sender, frame);
    }
}

void Dispatcher::deliver(const Match& match, std::string_view address, std::string_view bytes,
                         const Endpoint& sender, Frame frame) {
    const Port& port = catalog_.ports()[match.port];
    const Message message(bytes);
    if (message.types().empty() && port.read) {
        clients_.reply(sender, address, watcher_.read(match));
    } else if (port.is(Port::NamesFile) && !sender.isLoopback() && !options_.remoteFiles) {
        refuse(sender, address,
               "files can be named only over loopback, unless tutti runs with --osc-remote-files");
    } else if (!port.is(Port::Slow)) {
        write(match, message, sender, frame);
    } else if (!slowJobs_.post([this, match, sender, frame, copy = std::string(bytes)] {
                   write(match, Message(copy), sender, frame);
               })) {
        refuse(sender, address, "too much slow work is waiting");
    }
}

void Dispatcher::write(const Match& match, const Message& message, const Endpoint& sender, Frame frame) {
    const Port& port = catalog_.ports()[match.port];
    std::array<Argument, Tree::kMaxArguments> arguments;
    std::size_t given = 0;
    for (ArgumentReader reader = message.arguments(); !reader.atEnd(); ++given) {
        const Argument& argument = arguments[given] = reader.next();
        if ((argument.type == 'f' || argument.type == 'd') && std::isnan(argument.number())) {
            return refuse(sender, message.address(), "an argument is not a number");
        }
    }
    if (port.is(Port::Button) && given > 0 && arguments[0].number() == 0) {
        return;
    }
    try {
        Conversation conversation(*this, sender);
        port.write({context_, conversation, catalog_, port, match.indices, std::span(arguments).first(given),
                    frame});
    } catch (const std::exception& error) {
        return refuse(sender, message.address(), error.what());
    }
    if (port.read) {
        watcher_.announce(match);
    }
}

void Dispatcher::refuse(const Endpoint& sender, std::string_view address, std::string_view cause) {
    count(Counter::Refused);
    clients_.reply(
        sender, "/error",
        {printable(address.substr(0, kMaxQuotedBytes)), printable(cause.substr(0, kMaxQuotedBytes))});
}

bool Dispatcher::exists(const Match& match) const {
    return !catalog_.ports()[match.port].isOfChannel() || match.indices[0] < watcher_.channels();
}

void Dispatcher::count(Counter counter) noexcept {
    counts_[static_cast<int>(counter)].fetch_add(1, std::memory_order_relaxed);
}

}  // namespace tutti::osc
