#include "midi/song/track_reader.h"

namespace tutti::midi {
namespace {

constexpr int kMaxNumberBytes = 4;

bool hasRightLength(const TrackEvent& meta) noexcept {
    const std::size_t length = meta.content.size();
    switch (static_cast<Meta>(meta.data1)) {
    case Meta::EndOfTrack:
        return length == 0;
    case Meta::Port:
        return length == 1;
    case Meta::KeySignature:
        return length == 2;
    case Meta::Tempo:
        return length == 3;
    case Meta::TimeSignature:
        return length == 4;
    case Meta::SmpteOffset:
        return length == 5;
    default:
        return true;
    }
}

}  // namespace

// Flattened because every event of a song passes through here, and the helpers are small.
[[gnu::flatten]] bool TrackReader::next(TrackEvent& event, Repairs& repairs) noexcept {
    while (at_ != end_ || !escaped_.empty()) {
        if (!escaped_.empty()) [[unlikely]] {
            if (readEscaped(event)) {
                return true;
            }
            continue;
        }
        std::uint32_t delta = 0;
        if (!readNumber(delta, repairs) || !has(1, repairs)) {
            return false;
        }
        tick_ += delta;
        if (const Outcome outcome = readEvent(event, repairs); outcome != Outcome::Skipped) {
            return outcome == Outcome::Event;
        }
    }
    repairs.add(Repair::NoEndOfTrack);
    return false;
}

TrackReader::Outcome TrackReader::readEvent(TrackEvent& event, Repairs& repairs) noexcept {
    if (!isStatus(*at_) && runningStatus_ == 0) {
        repairs.add(Repair::NoStatus);
        at_ = std::find_if(at_, end_, isStatus);
        if (at_ == end_) {
            return Outcome::End;
        }
    }
    event.status = isStatus(*at_) ? *at_++ : runningStatus_;
    if (isChannelStatus(event.status)) {
        runningStatus_ = event.status;
        return readChannelData(event, repairs);
    }
    if (event.status == kMetaStatus) {
        return readMeta(event, repairs);
    }
    if (event.isPacket()) {
        return readPacket(event, repairs);
    }
    repairs.add(Repair::IllegalStatus);
    at_ += std::min<std::ptrdiff_t>(dataBytesAfter(event.status), end_ - at_);
    return Outcome::Skipped;
}

TrackReader::Outcome TrackReader::readChannelData(TrackEvent& event, Repairs& repairs) noexcept {
    const int count = dataBytesAfter(event.status);
    if (!has(count, repairs)) {
        return Outcome::End;
    }
    event.data1 = at_[0];
    event.data2 = count == 2 ? at_[1] : 0;
    at_ += count;
    if (isStatus(event.data1 | event.data2)) [[unlikely]] {
        repairs.add(Repair::DataByte);
        // An amount that is too large can be limited. A key, controller or program cannot be guessed.
        if (isStatus(event.data1) && event.status < static_cast<int>(Kind::ChannelPressure)) {
            return Outcome::Skipped;
        }
        event.data1 = std::min(event.data1, kMaxDataByte);
        event.data2 = std::min(event.data2, kMaxDataByte);
    }
    return Outcome::Event;
}

TrackReader::Outcome TrackReader::readMeta(TrackEvent& event, Repairs& repairs) noexcept {
    if (!has(1, repairs)) {
        return Outcome::End;
    }
    event.data1 = *at_++;
    if (readContent(event, repairs) == Outcome::End) {
        return Outcome::End;
    }
    if (!hasRightLength(event)) {
        repairs.add(Repair::MetaLength);
    }
    if (!event.is(Meta::EndOfTrack)) {
        return Outcome::Event;
    }
    if (at_ != end_) {
        repairs.add(Repair::AfterEndOfTrack);
    }
    return Outcome::End;
}

TrackReader::Outcome TrackReader::readPacket(TrackEvent& event, Repairs& repairs) noexcept {
    if (readContent(event, repairs) == Outcome::End) {
        return Outcome::End;
    }
    if (event.status == kEndOfSysEx && !sysExOpen_) {
        escaped_ = event.content;
        escapedStatus_ = 0;
        return Outcome::Skipped;
    }
    sysExOpen_ = std::ranges::find(event.content, kEndOfSysEx) == event.content.end();
    return Outcome::Event;
}

bool TrackReader::readEscaped(TrackEvent& event) noexcept {
    const std::uint8_t first = escaped_[0];
    if (first == kStartOfSysEx) {
        const auto end = std::ranges::find(escaped_, kEndOfSysEx);
        sysExOpen_ = end == escaped_.end();
        event = {.status = kEndOfSysEx, .content = {escaped_.begin(), sysExOpen_ ? end : end + 1}};
        escaped_ = slice(escaped_, event.content.size());
        return true;
    }
    if (isStatus(first) || !isChannelStatus(escapedStatus_)) {
        escapedStatus_ = isStatus(first) && first <= kEndOfSysEx ? first : escapedStatus_;
        escaped_ = slice(escaped_, 1);
        return false;
    }
    const std::size_t count = dataBytesAfter(escapedStatus_);
    const bool whole = escaped_.size() >= count && !isStatus(escaped_[count - 1]);
    event = {escapedStatus_, first, whole && count == 2 ? escaped_[1] : std::uint8_t{0}};
    escaped_ = slice(escaped_, whole ? count : 1);
    return whole;
}

TrackReader::Outcome TrackReader::readContent(TrackEvent& event, Repairs& repairs) noexcept {
    std::uint32_t length = 0;
    if (!readNumber(length, repairs) || !has(length, repairs)) {
        return Outcome::End;
    }
    event.content = {at_, length};
    at_ += length;
    return Outcome::Event;
}

bool TrackReader::readNumber(std::uint32_t& value, Repairs& repairs) noexcept {
    for (int i = 0; i < kMaxNumberBytes; ++i) {
        if (!has(1, repairs)) {
            return false;
        }
        const std::uint8_t byte = *at_++;
        value = value << 7 | (byte & kMaxDataByte);
        if (byte <= kMaxDataByte) {
            return true;
        }
    }
    repairs.add(Repair::LongNumber);
    return false;
}

bool TrackReader::has(std::ptrdiff_t count, Repairs& repairs) const noexcept {
    if (end_ - at_ < count) [[unlikely]] {
        repairs.add(Repair::CutOff);
        return false;
    }
    return true;
}

}  // namespace tutti::midi
