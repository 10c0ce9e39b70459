#include "tests/support/song_builder.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tutti::test {
namespace {

using Data = SongBuilder::Data;

Data& operator+=(Data& left, const Data& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

Data operator+(Data left, const Data& right) {
    left += right;
    return left;
}

Data letters(std::string_view text) {
    return {text.begin(), text.end()};
}

Data bigEndian(std::int64_t value, int size) {
    Data data;
    while (size-- > 0) {
        data.push_back(static_cast<int>(value >> (8 * size) & 0xFF));
    }
    return data;
}

Data variableLength(std::int64_t value) {
    Data data{static_cast<int>(value & 0x7F)};
    while ((value >>= 7) > 0) {
        data.insert(data.begin(), static_cast<int>(0x80 | (value & 0x7F)));
    }
    return data;
}

Data midiChunk(std::string_view id, const Data& content) {
    return letters(id) + bigEndian(std::ssize(content), 4) + content;
}

template <class To, class From>
std::vector<To> convert(const std::vector<From>& values) {
    std::vector<To> converted(values.size());
    std::ranges::transform(values, converted.begin(), [](From value) { return static_cast<To>(value); });
    return converted;
}

}  // namespace

SongBuilder& SongBuilder::division(int word) {
    division_ = word;
    return *this;
}

SongBuilder& SongBuilder::format(int number) {
    format_ = number;
    return *this;
}

SongBuilder& SongBuilder::runningStatus() {
    runningStatus_ = true;
    return *this;
}

SongBuilder& SongBuilder::newTrack() {
    tracks_.emplace_back();
    return channel(0).atTick(0);
}

SongBuilder& SongBuilder::channel(int number) {
    channel_ = number;
    return *this;
}

SongBuilder& SongBuilder::at(double seconds) {
    return atTick(ticks(seconds));
}

SongBuilder& SongBuilder::after(double seconds) {
    return atTick(tick_ + ticks(seconds));
}

SongBuilder& SongBuilder::atTick(std::int64_t tick) {
    tick_ = tick;
    return *this;
}

SongBuilder& SongBuilder::note(int key, double seconds, int velocity) {
    const std::int64_t start = tick_;
    return noteOn(key, velocity).after(seconds).noteOff(key).atTick(start);
}

SongBuilder& SongBuilder::noteOn(int key, int velocity) {
    return raw({0x90 | channel_, key, velocity});
}

SongBuilder& SongBuilder::noteOff(int key) {
    return raw({0x80 | channel_, key, 0});
}

SongBuilder& SongBuilder::controller(int number, int value) {
    return raw({0xB0 | channel_, number, value});
}

SongBuilder& SongBuilder::program(int number) {
    return raw({0xC0 | channel_, number});
}

SongBuilder& SongBuilder::bank(int msb, int lsb) {
    return controller(0, msb).controller(32, lsb);
}

SongBuilder& SongBuilder::bend(int value) {
    return raw({0xE0 | channel_, value & 0x7F, value >> 7});
}

SongBuilder& SongBuilder::pressure(int value) {
    return raw({0xD0 | channel_, value});
}

SongBuilder& SongBuilder::keyPressure(int key, int value) {
    return raw({0xA0 | channel_, key, value});
}

SongBuilder& SongBuilder::rpn(int msb, int lsb, int value, std::optional<int> valueLsb) {
    controller(101, msb).controller(100, lsb).controller(6, value);
    return valueLsb ? controller(38, *valueLsb) : *this;
}

SongBuilder& SongBuilder::nrpn(int msb, int lsb, int value, std::optional<int> valueLsb) {
    controller(99, msb).controller(98, lsb).controller(6, value);
    return valueLsb ? controller(38, *valueLsb) : *this;
}

SongBuilder& SongBuilder::sysex(Data body) {
    body.push_back(0xF7);
    return packet(0xF0, body);
}

std::vector<int> gsMessage(const std::vector<int>& addressAndData, int device) {
    const int checksum = -std::accumulate(addressAndData.begin(), addressAndData.end(), 0) & 0x7F;
    return std::vector{0x41, device, 0x42, 0x12} + addressAndData + std::vector{checksum};
}

SongBuilder& SongBuilder::packet(int status, const Data& content) {
    return raw(Data{status} + variableLength(std::ssize(content)) + content);
}

SongBuilder& SongBuilder::meta(int type, const Data& content) {
    return raw(Data{0xFF, type} + variableLength(std::ssize(content)) + content);
}

SongBuilder& SongBuilder::text(int type, std::string_view content) {
    return meta(type, letters(content));
}

SongBuilder& SongBuilder::tempo(double beatsPerMinute) {
    return meta(0x51, bigEndian(std::llround(60e6 / beatsPerMinute), 3));
}

SongBuilder& SongBuilder::raw(Data content) {
    tracks_.back().events.emplace(tick_, std::move(content));
    return *this;
}

SongBuilder& SongBuilder::endAt(double seconds) {
    tracks_.back().end = ticks(seconds);
    return *this;
}

SongBuilder& SongBuilder::withoutEndOfTrack() {
    tracks_.back().terminated = false;
    return *this;
}

Bytes SongBuilder::bytes() const {
    const int number = format_.value_or(tracks_.size() > 1 ? 1 : 0);
    Data file =
        midiChunk("MThd", bigEndian(number, 2) + bigEndian(std::ssize(tracks_), 2) + bigEndian(division_, 2));
    for (const Track& track : tracks_) {
        file += midiChunk("MTrk", encode(track));
    }
    return convert<std::byte>(file);
}

Bytes SongBuilder::rmi(const Bytes& embeddedBank, std::optional<int> bankOffset) const {
    std::string content = "RMID" + riffChunk("data", textOf(bytes()));
    if (bankOffset) {
        content += riffChunk("LIST", "INFO" + riffChunk("DBNK", fieldsOf(2, {*bankOffset})));
    }
    return bytesOf(riffChunk("RIFF", content.append(textOf(embeddedBank))));
}

std::int64_t SongBuilder::ticks(double seconds) const {
    const bool smpte = (division_ & 0x8000) != 0;
    return std::llround(seconds * (smpte ? (256 - (division_ >> 8)) * (division_ & 0xFF) : 2 * division_));
}

Data SongBuilder::encode(const Track& track) const {
    Data data;
    std::int64_t tick = 0;
    int status = -1;
    for (const auto& [eventTick, event] : track.events) {
        data += variableLength(eventTick - tick);
        tick = eventTick;
        const int first = event.empty() ? 0 : event[0];
        data.insert(data.end(), event.begin() + (runningStatus_ && first == status ? 1 : 0), event.end());
        if (first >= 0x80 && first < 0xF0) {
            status = first;
        }
    }
    if (track.terminated) {
        data += variableLength(std::max(track.end, tick) - tick) + Data{0xFF, 0x2F, 0x00};
    }
    return data;
}

}  // namespace tutti::test
