// Writes MIDI files for tests. Events go to the current track, channel and time, in any order:
//
//     SongBuilder().program(40).note(69, 0.5).at(1).controller(7, 64).note(72, 0.5).endAt(2).bytes()
//     SongBuilder().port(1).channel(9).note(36, 0.1).newTrack().note(60, 1).rmi(bank)
//
// Nothing is checked, so faulty songs can be written too.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/support/temp_folder.h"

namespace tutti::test {

/// A GS data set with its checksum, without F0 and F7: `gsMessage({0x40, 0x00, 0x7F, 0x00})` is the GS reset.
std::vector<int> gsMessage(const std::vector<int>& addressAndData, int device = 0x10);

class SongBuilder {
public:
    using Data = std::vector<int>;

    /// By default 44,100 ticks a second, so that a tick is a frame at the usual rate.
    SongBuilder() = default;
    /// The header's division word. Call it before adding events.
    SongBuilder& division(int word);
    /// By default 0 for one track and 1 for more.
    SongBuilder& format(int number);
    /// Leaves out a channel message's status where it repeats, even across meta and SysEx events.
    SongBuilder& runningStatus();

    /// Starts another track, at time 0 on channel 0.
    SongBuilder& newTrack();
    /// 0 to 15; the drums are on 9.
    SongBuilder& channel(int number);
    /// Seconds become ticks at 120 beats a minute, whatever tempo() has written.
    SongBuilder& at(double seconds);
    SongBuilder& after(double seconds);
    SongBuilder& atTick(std::int64_t tick);

    /// Starts now and ends `seconds` later. The current time does not move.
    SongBuilder& note(int key, double seconds, int velocity = 127);
    SongBuilder& noteOn(int key, int velocity = 127);
    SongBuilder& noteOff(int key);
    SongBuilder& controller(int number, int value);
    SongBuilder& program(int number);
    SongBuilder& bank(int msb, int lsb = 0);
    /// 0 to 16383, centred on 8192.
    SongBuilder& bend(int value);
    SongBuilder& pressure(int value);
    SongBuilder& keyPressure(int key, int value);
    /// Selects a parameter by its two halves and enters a value.
    SongBuilder& rpn(int msb, int lsb, int value, std::optional<int> valueLsb = {});
    SongBuilder& nrpn(int msb, int lsb, int value, std::optional<int> valueLsb = {});

    /// The bytes between F0 and F7.
    SongBuilder& sysex(Data body);
    SongBuilder& gs(const Data& addressAndData, int device = 0x10) {
        return sysex(gsMessage(addressAndData, device));
    }
    /// An XG parameter change: `xg({0x00, 0x00, 0x7E, 0x00})` is XG System On.
    SongBuilder& xg(Data addressAndData) {
        addressAndData.insert(addressAndData.begin(), {0x43, 0x10, 0x4C});
        return sysex(addressAndData);
    }
    /// An F0 or F7 event with exactly this content.
    SongBuilder& packet(int status, const Data& content);

    SongBuilder& meta(int type, const Data& content);
    SongBuilder& text(int type, std::string_view content);
    SongBuilder& name(std::string_view trackName) { return text(0x03, trackName); }
    SongBuilder& tempo(double beatsPerMinute);
    SongBuilder& port(int number) { return meta(0x21, {number}); }
    /// Whatever is to follow a delta time.
    SongBuilder& raw(Data content);

    /// Ends the track here and not at its last event.
    SongBuilder& endAt(double seconds);
    SongBuilder& withoutEndOfTrack();

    Bytes bytes() const;
    /// The song in a RIFF wrapper, with a bank and a DBNK chunk if they are given.
    Bytes rmi(const Bytes& embeddedBank = {}, std::optional<int> bankOffset = {}) const;

private:
    struct Track {
        /// By tick; those on the same tick stay in the order written.
        std::multimap<std::int64_t, Data> events;
        std::int64_t end = 0;
        bool terminated = true;
    };

    std::int64_t ticks(double seconds) const;
    Data encode(const Track& track) const;

    std::vector<Track> tracks_ = {Track{}};
    std::optional<int> format_;
    int division_ = 22050;
    bool runningStatus_ = false;
    int channel_ = 0;
    std::int64_t tick_ = 0;
};

}  // namespace tutti::test
