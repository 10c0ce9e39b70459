// What a port is, and what it is given to work with.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/synth/synth.h"
#include "hosts/osc/codec/tree.h"
#include "hosts/osc/control/surface.h"

namespace tutti::osc {

/// An argument that the server sends. It keeps to the three types that every client knows.
using Field = std::variant<std::int32_t, float, std::string>;
using Fields = std::vector<Field>;

/// What the ports control. All of it outlives the server.
struct Context {
    engine::Synth& synth;
    ControlSurface& surface;
};

enum class Topic : std::uint8_t { Changes, Meters };
enum class Counter : std::uint8_t { Packets, Malformed, Refused, Late, Lost };

/// What a port may ask of the server. Slow ports may only reply().
class Exchange {
public:
    virtual ~Exchange() = default;

    /// To the sender of the message.
    virtual void reply(std::string_view address, const Fields& fields) = 0;
    /// For the sender, or for another UDP port of its host.
    virtual void subscribe(Topic topic, std::optional<std::uint16_t> udpPort) = 0;
    virtual void unsubscribe(std::optional<std::uint16_t> udpPort) = 0;
    /// Forgets the messages that wait for their time.
    virtual void dropScheduled() = 0;
};

/// One reading of a port, or several in a row.
class Reading : public Context {
public:
    Reading(const Context& context, const std::function<std::uint64_t(Counter)>& counts)
        : Context(context), count(counts) {}

    int channel() const noexcept { return indices[0]; }
    /// Of that channel, as it was at the first call.
    const engine::ChannelStatus& status() {
        return status_ ? *status_ : status_.emplace(synth.channel(channel()));
    }
    engine::TransportStatus transport() { return synth.transport().status(); }

    const std::function<std::uint64_t(Counter)>& count;
    std::array<std::uint16_t, 2> indices{};
    /// The result.
    Fields fields;

private:
    std::optional<engine::ChannelStatus> status_;
};

class Catalog;
struct Port;

/// One message whose arguments have one of the port's forms, with no NaN among them. To refuse it, throw.
struct Request : Context {
    Exchange& exchange;
    const Catalog& catalog;
    const Port& port;
    std::array<std::uint16_t, 2> indices;
    std::span<const Argument> arguments;
    Frame frame;

    int channel() const noexcept { return indices[0]; }
    /// The first argument, clamped to the port's range. It may be the name of an option.
    double value() const;
    /// Rounded and clamped.
    int integer(std::size_t index, int lowest, int highest) const;
    /// Rounded. Refuses one that is out of range, since its neighbour would be something else.
    int identifier(std::size_t index, int lowest, int highest) const;
    /// The first argument. Refuses what is not a plain file, since a pipe could block the server for ever.
    std::filesystem::path file() const;
    void warn(const std::vector<std::string>& warnings) const;
};

struct Port {
    enum Trait : unsigned {
        /// Subscribers are told when its value changes.
        Watched = 1,
        /// It is forwarded to the thread for slow work, which keeps such messages in order.
        Slow = 2,
        NamesFile = 4,
        /// It acts without arguments, or on a number other than 0: a button's release does nothing.
        Button = 8,
    };

    /// With `name#N` for an array.
    std::string path;
    std::string_view shortName;
    std::string_view description;
    /// Of a port that is one number: the type, range, default, unit, scale and options.
    std::optional<engine::Parameter> value;
    /// The type tags that `write` takes.
    std::vector<std::string> forms;
    /// What they mean, unless that is `value`.
    std::string_view usage;
    unsigned traits = 0;
    /// Answers a message without arguments.
    std::function<void(Reading&)> read;
    std::function<void(const Request&)> write;

    bool is(Trait trait) const noexcept { return (traits & trait) != 0; }
    bool isOfChannel() const noexcept { return path.starts_with("/channel#"); }
};

/// A watched port for one number. Without `write` it can only be read.
Port valuePort(std::string path, const engine::Parameter& value, std::function<double(Reading&)> read,
               std::function<void(const Request&)> write = {}, unsigned traits = Port::Watched);
Port buttonPort(std::string path, std::string_view shortName, std::string_view description,
                std::function<void(const Request&)> press, unsigned traits = 0);

}  // namespace tutti::osc
