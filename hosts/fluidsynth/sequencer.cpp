#include "hosts/fluidsynth/sequencer.h"

#include <climits>
#include <cmath>
#include <utility>

using namespace tutti;
using namespace tutti::fluid;

namespace {

/// On one tick these come first, in this order. The others follow, and notes begin last.
constexpr int kFirstTypes[] = {kNoteOff, kSystemReset, kUnregistering, kBankSelect, kProgramChange};
constexpr int kRanks = std::size(kFirstTypes) + 2;

int rankOf(int type) {
    return type == kNote || type == kNoteOn
               ? kRanks - 1
               : static_cast<int>(std::ranges::find(kFirstTypes, type) - kFirstTypes);
}

}  // namespace

FluidSequencer::FluidSequencer(bool systemTimer) : usesSystemTimer(systemTimer) {
    if (usesSystemTimer) {
        systemTimer_ = std::jthread([this](const std::stop_token& stop) {
            for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
                guard.run([this] { process(0); });
            }
        });
    }
}

FluidSequencer::~FluidSequencer() {
    systemTimer_ = {};
    guard.run([this] {
        while (!clients().empty()) {
            remove(clients().front().id);
        }
    });
}

short FluidSequencer::add(Client client) {
    if (clients_.size() == SHRT_MAX) {
        return kFailed;
    }
    client.id = static_cast<short>(clients_.size() + 1);
    return clients_.emplace_back(std::move(client)).id;
}

FluidSequencer::Client* FluidSequencer::find(short id) {
    return id >= 1 && id <= std::ssize(clients_) && !clients_[id - 1].gone ? &clients_[id - 1] : nullptr;
}

void FluidSequencer::remove(short id) {
    Client* client = find(id);
    if (client == nullptr) {
        return;
    }
    client->gone = true;
    if (id == clockClient_ && clock_ != nullptr) {
        processed_ = secondsNow();
        tutti_cancel(&std::exchange(clock_, nullptr)->core, tagOf(this));
    }
    if (FluidEvent last{.type = kUnregistering, .destination = id}; client->callback != nullptr) {
        client->callback(tick(), &last, this, client->data);
    }
}

void FluidSequencer::offerClock(FluidSynth& synth, short client) {
    if (clock_ != nullptr || (usesSystemTimer && find(clockClient_) != nullptr)) {
        return;
    }
    const engine::Synth::Hold front = synth.engine.hold();
    clockClient_ = client;
    if (!usesSystemTimer) {
        clock_ = &synth;
        knownFrame_ = front->present();
        knownSeconds_ = processed_;
        clockRate_ = synth.engine.sampleRate();
        setTimer();
    }
    guard.borrowFrom(synth);
}

void FluidSequencer::send(FluidEvent& event) {
    if (const Client* client = find(event.destination); event.type == kUnregistering) {
        remove(event.destination);
    } else if (client != nullptr && client->callback != nullptr) {
        client->callback(tick(), &event, this, client->data);
    }
}

void FluidSequencer::schedule(const FluidEvent& event, unsigned at) {
    const Frame order = Frame{at} * kRanks + rankOf(event.type);
    const bool isFirst = order < events_.firstTime();
    events_.add(order, [&](auto& entry) { entry = {at, event}; });
    if (isFirst && !sending_) {
        setTimer();
    }
}

void FluidSequencer::cancel(short source, short destination, int type) {
    events_.removeIf([&](const auto& entry) {
        const FluidEvent& event = entry.second;
        return (source == -1 || source == event.source) &&
               (destination == -1 || destination == event.destination) && (type == -1 || type == event.type);
    });
}

void FluidSequencer::process(double seconds) {
    processed_ = std::max(processed_, seconds);
    if (sending_) {
        return;
    }
    while (events_.firstTime() / kRanks <= tick()) {
        auto [at, event] = events_.take();
        sending_ = at;
        send(event);
    }
    sending_.reset();
    setTimer();
}

double FluidSequencer::secondsNow() {
    if (usesSystemTimer) {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }
    if (clock_ == nullptr) {
        return processed_;
    }
    const Frame frame = clock_->engine.hold()->present();
    const double seconds = knownSeconds_ + static_cast<double>(frame - knownFrame_) / clockRate_;
    if (const double rate = clock_->engine.sampleRate(); std::exchange(clockRate_, rate) != rate) {
        knownFrame_ = frame;
        knownSeconds_ = seconds;
    }
    return std::max(processed_, seconds);
}

unsigned FluidSequencer::tick() {
    // A tick belongs to the frame that is nearest to it. The little more makes up for rounding.
    const double seconds = secondsNow() + (clock_ != nullptr ? 0.501 / clockRate_ : 1e-9);
    return static_cast<unsigned>(
        std::clamp<double>(scaleTicks_ + (seconds - scaleSeconds_) * scale_, 0, UINT_MAX));
}

void FluidSequencer::setScale(double ticksPerSecond) {
    // An event that changes it does so on its own tick, however late it is sent.
    const double seconds = sending_ ? std::max(secondsAt(*sending_), scaleSeconds_) : secondsNow();
    scaleTicks_ += (seconds - std::exchange(scaleSeconds_, seconds)) * scale_;
    scale_ = ticksPerSecond;
    setTimer();
}

void FluidSequencer::setTimer() {
    if (clock_ == nullptr) {
        return;
    }
    tutti_cancel(&clock_->core, tagOf(this));
    if (!events_.empty()) {
        constexpr double kFarthest = 0x1p52;
        const double frames =
            (secondsAt(static_cast<unsigned>(events_.firstTime() / kRanks)) - knownSeconds_) * clockRate_;
        tutti_schedule_timer(
            &clock_->core, knownFrame_ + std::llround(std::clamp(frames, -kFarthest, kFarthest)), tagOf(this),
            [](void* sequencer, Frame /*frame*/) { static_cast<FluidSequencer*>(sequencer)->process(0); },
            this);
    }
}
