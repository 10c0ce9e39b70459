#include "hosts/osc/server/watcher.h"

namespace tutti::osc {
namespace {

std::string addressOf(std::string path, const Match& match) {
    for (const std::uint16_t index : match.indices) {
        if (const std::size_t mark = path.find('#'); mark != std::string::npos) {
            path.replace(mark, path.find('/', mark) - mark, std::to_string(index));
        }
    }
    return path;
}

/// Of the array within a channel, or 1.
int innerSize(const Port& port) {
    const std::size_t mark = port.path.rfind('#');
    return mark != port.path.find('#') ? std::stoi(port.path.substr(mark + 1)) : 1;
}

}  // namespace

Watcher::Watcher(const Context& context, const Catalog& catalog, Clients& clients,
                 std::function<std::uint64_t(Counter)> count)
    : context_(context),
      catalog_(catalog),
      clients_(clients),
      count_(std::move(count)),
      channels_(static_cast<int>(context.synth.get(engine::Param::MidiChannels))) {
    for (const Port& port : catalog.ports()) {
        const int outerSize = port.isOfChannel() ? channels_ : 1;
        told_.emplace_back(port.is(Port::Watched) ? outerSize : 0, std::vector<Fields>(innerSize(port)));
    }
}

Fields Watcher::read(const Match& match) const {
    Reading reading(context_, count_);
    reading.indices = match.indices;
    catalog_.ports()[match.port].read(reading);
    return std::move(reading.fields);
}

void Watcher::announce(const Match& match) {
    if (!clients_.wanted(Topic::Changes)) {
        return;
    }
    const std::scoped_lock lock(mutex_);
    const Fields fields = read(match);
    if (!told_[match.port].empty()) {
        told_[match.port][match.indices[0]][match.indices[1]] = fields;
    }
    tell(match, fields);
}

void Watcher::scan() {
    const std::scoped_lock lock(mutex_);
    std::vector<Match> changed;
    for (std::size_t port = 0; port < told_.size(); ++port) {
        for (std::size_t outer = 0; outer < told_[port].size(); ++outer) {
            // One Reading for all the controllers of a channel, which then takes the lock once.
            Reading reading(context_, count_);
            reading.indices[0] = static_cast<std::uint16_t>(outer);
            for (Fields& told : told_[port][outer]) {
                reading.fields.clear();
                catalog_.ports()[port].read(reading);
                if (reading.fields != told) {
                    told = reading.fields;
                    changed.push_back({static_cast<int>(port), reading.indices});
                }
                ++reading.indices[1];
            }
        }
    }
    for (const Match& match : changed) {
        tell(match, told_[match.port][match.indices[0]][match.indices[1]]);
    }
}

void Watcher::tell(const Match& match, const Fields& fields) {
    clients_.broadcast(Topic::Changes, addressOf(catalog_.ports()[match.port].path, match), fields);
}

}  // namespace tutti::osc
