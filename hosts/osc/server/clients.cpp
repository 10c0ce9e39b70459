#include "hosts/osc/server/clients.h"

#include <algorithm>

#include "hosts/osc/codec/writer.h"

namespace tutti::osc {
namespace {

/// What UDP carries over IPv4.
constexpr std::size_t kLargestReply = 65507;

}  // namespace

Clients::Clients(Transmit transmit) : transmit_(std::move(transmit)), buffer_(kLargestReply) {}

void Clients::subscribe(const Endpoint& sender, Topic topic, std::optional<std::uint16_t> udpPort) {
    const std::scoped_lock lock(mutex_);
    Subscriber subscriber{sender.withPort(udpPort.value_or(sender.port)), udpPort.has_value()};
    const auto known = std::ranges::find(subscribers_, subscriber.endpoint, &Subscriber::endpoint);
    if (known != subscribers_.end()) {
        subscriber.topics = known->topics;
        subscribers_.erase(known);
    } else if (subscribers_.size() == kMaxSubscribers) {
        transmit_(subscribers_.front().endpoint,
                  encode("/error", {"/subscribe", "dropped to make room for a newer subscriber"}));
        subscribers_.erase(subscribers_.begin());
    }
    subscriber.topics[static_cast<int>(topic)] = true;
    subscribers_.push_back(subscriber);
    transmit_(subscriber.endpoint, encode("/subscribed", {topic == Topic::Changes ? "changes" : "meters"}));
}

void Clients::unsubscribe(const Endpoint& subscriber) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(subscribers_, [&](const Subscriber& each) { return each.endpoint == subscriber; });
}

bool Clients::wanted(Topic topic) const {
    const std::scoped_lock lock(mutex_);
    return std::ranges::any_of(subscribers_,
                               [&](const Subscriber& each) { return each.topics[static_cast<int>(topic)]; });
}

void Clients::reply(const Endpoint& sender, std::string_view address, const Fields& fields) {
    const std::scoped_lock lock(mutex_);
    const std::string_view bytes = encode(address, fields);
    transmit_(sender, bytes);
    if (std::ranges::count(subscribers_, sender, &Subscriber::endpoint) > 0) {
        return;
    }
    for (const Subscriber& subscriber : subscribers_) {
        if (subscriber.byNumber && subscriber.endpoint.withPort(sender.port) == sender) {
            transmit_(subscriber.endpoint, bytes);
        }
    }
}

void Clients::broadcast(Topic topic, std::string_view address, const Fields& fields) {
    const std::scoped_lock lock(mutex_);
    const std::string_view bytes = encode(address, fields);
    for (const Subscriber& subscriber : subscribers_) {
        if (subscriber.topics[static_cast<int>(topic)]) {
            transmit_(subscriber.endpoint, bytes);
        }
    }
}

std::string_view Clients::encode(std::string_view address, const Fields& fields) {
    arguments_.clear();
    for (const Field& field : fields) {
        if (const auto* text = std::get_if<std::string>(&field)) {
            arguments_.emplace_back(text->c_str());
        } else if (const auto* whole = std::get_if<std::int32_t>(&field)) {
            arguments_.emplace_back(*whole);
        } else {
            arguments_.emplace_back(std::get<float>(field));
        }
    }
    const std::string_view bytes =
        writeMessage(buffer_, address, Arguments(arguments_.data(), arguments_.size()));
    return !bytes.empty() ? bytes
                          : writeMessage(buffer_, "/error", {address, "the answer is too long for UDP"});
}

}  // namespace tutti::osc
