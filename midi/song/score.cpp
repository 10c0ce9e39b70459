#include "midi/song/score.h"

#include <bitset>
#include <utility>

#include "base/printable.h"
#include "base/units.h"
#include "midi/song/song_error.h"

namespace tutti::midi {
namespace {

constexpr int kMaxPorts = kMaxChannels / kPortChannels;
constexpr std::size_t kMaxNameBytes = 1024;

class ScoreReader {
public:
    ScoreReader(Repairs& repairs, bool takesDevices) : repairs_(repairs), takesDevices_(takesDevices) {}

    bool hasPortEvents() const noexcept { return hasPortEvents_; }

    Score read(const Chunks& chunks) {
        score_.format = chunks.format;
        score_.tracks.reserve(chunks.tracks.size());
        for (const ByteView events : chunks.tracks) {
            Track& track = score_.tracks.emplace_back(Track{.events = events});
            if (chunks.format == 2) {
                track.start = score_.ticks;
                addTempo({.tick = track.start});
            }
            readTrack(track);
            if (track.end > kMaxTicks) {
                throw SongError("longer than " + std::to_string(kMaxTicks) + " ticks");
            }
            score_.ticks = std::max(score_.ticks, track.end);
            score_.notes += track.notes;
        }
        score_.tempoMap = TempoMap({chunks.division}, tempoChanges_);
        score_.loop = loops_.result(score_.ticks);
        numberPorts();
        return std::move(score_);
    }

private:
    void readTrack(Track& track) {
        port_.reset();
        TrackReader reader(track.events, track.start);
        // Counts for the track's first port, which a port event may yet name.
        bool addressedChannel = false;
        for (TrackEvent event; reader.next(event, repairs_);) {
            if (event.status >= static_cast<int>(Kind::Controller)) {
                loops_.take(event, reader.tick());
            }
            if (isChannelStatus(event.status)) {
                addressedChannel |= !port_;
                readChannelMessage(track, decodeEvent(event.status, event.data1, event.data2));
            } else if (event.isPacket()) {
                score_.sysEx.add(event, repairs_);
                usePort();
            } else {
                readMeta(track, event, reader.tick());
            }
        }
        usedPorts_[track.port] |= addressedChannel;
        score_.sysEx.flush(repairs_);
        track.end = reader.tick();
        for (std::size_t key = 0; track.notes > 0 && key < keysDown_.size(); ++key) {
            if (std::exchange(keysDown_[key], 0) > 0) {
                score_.unpairedKeys[key] = true;
            }
        }
    }

    void readChannelMessage(Track& track, const Event& event) {
        usePort();
        int& down = keysDown_[128 * event.channel + event.number];
        if (event.endsNote()) {
            down = std::max(down - 1, 0);
        } else if (event.startsNote()) {
            ++down;
            ++track.notes;
            channelsWithNotes_[port_.value_or(0)][event.channel] = true;
        }
    }

    void readMeta(Track& track, const TrackEvent& event, Tick tick) {
        hasPortEvents_ |= event.is(Meta::Port) && !event.content.empty();
        if (takesDevices_ && event.is(Meta::DeviceName) && !event.content.empty() && !score_.portOf(event) &&
            score_.devices.size() < Score::kPortNumbers) {
            score_.devices.push_back(event.content);
        }
        if (const std::optional<std::uint8_t> named = score_.portOf(event)) {
            // Some editors write a track's program and volume first, and its port only then.
            if (!port_ && track.notes == 0) {
                track.port = *named;
            }
            port_ = named;
        } else if (event.is(Meta::Tempo) && event.content.size() >= 3) {
            addTempo({tick, static_cast<std::int32_t>(bigEndian(event.content.first(3)))});
        } else if (event.is(Meta::TrackName) && track.name.empty()) {
            track.name = printable(asText(slice(event.content, 0, kMaxNameBytes)));
        }
    }

    void addTempo(const TempoChange& change) {
        if (change.microsecondsPerBeat == 0) {
            repairs_.add(Repair::ZeroTempo);
        } else if (tempoChanges_.size() == kMaxTempoChanges) {
            throw SongError("more than " + std::to_string(kMaxTempoChanges) + " tempo changes");
        } else {
            tempoChanges_.push_back(change);
        }
    }

    void usePort() {
        if (port_) {
            usedPorts_[*port_] = true;
        }
    }

    /// An unused port stays with the first, so SysEx in a track that names no port reaches that one.
    void numberPorts() {
        std::bitset<kMaxChannels> playing;
        int count = 0;
        for (int port = 0; port < Score::kPortNumbers; ++port) {
            if (usedPorts_[port]) {
                const int first = count++ % kMaxPorts * kPortChannels;
                score_.firstChannelOfPort[port] = static_cast<std::uint8_t>(first);
                playing |= std::bitset<kMaxChannels>(channelsWithNotes_[port].to_ulong()) << first;
            }
        }
        if (count > kMaxPorts) {
            repairs_.add(Repair::TooManyPorts);
        }
        for (int channel = 0; channel < kMaxChannels; ++channel) {
            if (playing[channel]) {
                score_.playingChannels.push_back(channel);
            }
        }
    }

    Repairs& repairs_;
    const bool takesDevices_;
    bool hasPortEvents_ = false;
    Score score_;
    LoopFinder loops_;
    /// In the current track, for each channel and key.
    std::array<int, kPortChannels * 128> keysDown_{};
    std::vector<TempoChange> tempoChanges_;
    std::array<bool, Score::kPortNumbers> usedPorts_{};
    std::array<std::bitset<kPortChannels>, Score::kPortNumbers> channelsWithNotes_{};
    /// The last that the current track has named.
    std::optional<std::uint8_t> port_;
};

}  // namespace

std::optional<std::uint8_t> Score::portOf(const TrackEvent& event) const noexcept {
    if (event.is(Meta::Port) && !event.content.empty()) {
        return event.content[0];
    }
    const auto found = event.is(Meta::DeviceName) ? std::ranges::find(devices, asText(event.content), asText)
                                                  : devices.end();
    return found != devices.end() ? std::optional(static_cast<std::uint8_t>(found - devices.begin()))
                                  : std::nullopt;
}

Score readScore(const Chunks& chunks, Repairs& repairs) {
    if (Division{chunks.division}.ticks() == 0) {
        throw SongError("the MIDI header gives a time division of zero");
    }
    ScoreReader reader(repairs, true);
    Score score = reader.read(chunks);
    if (reader.hasPortEvents() && !score.devices.empty()) {
        return ScoreReader(repairs, false).read(chunks);
    }
    return score;
}

}  // namespace tutti::midi
