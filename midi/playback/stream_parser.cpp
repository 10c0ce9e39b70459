#include "midi/playback/stream_parser.h"

#include "midi/song/status.h"

namespace tutti::midi {

StreamParser::StreamParser(int port) noexcept
    : firstChannel_(static_cast<std::uint8_t>(port * kPortChannels)) {}

std::optional<Event> StreamParser::take(std::uint8_t byte) noexcept {
    if (byte == static_cast<int>(Kind::Reset)) {
        status_ = 0;
        return Event{.kind = Kind::Reset, .channel = firstChannel_};
    }
    if (byte > kEndOfSysEx) {
        return std::nullopt;  // Real-time bytes may come in the middle of anything.
    }
    return isStatus(byte) ? takeStatus(byte) : takeData(byte);
}

std::optional<Event> StreamParser::takeStatus(std::uint8_t status) noexcept {
    // MIDI 1.0 lets any status end a SysEx message, not only F7.
    std::optional<Event> ended;
    if (status_ == kStartOfSysEx && size_ > 0) {
        ended = Event{.kind = Kind::SysEx, .channel = firstChannel_, .sysex = {data_.data(), size_}};
    }
    status_ = status <= kStartOfSysEx ? status : 0;
    size_ = 0;
    return ended;
}

std::optional<Event> StreamParser::takeData(std::uint8_t byte) noexcept {
    if (status_ == 0 || size_ == data_.size()) {
        status_ = 0;
        return std::nullopt;
    }
    data_[size_++] = byte;
    if (status_ == kStartOfSysEx || static_cast<int>(size_) < dataBytesAfter(status_)) {
        return std::nullopt;
    }
    const Event event = decodeEvent(status_, data_[0], size_ == 2 ? data_[1] : 0, firstChannel_);
    size_ = 0;
    return event;
}

}  // namespace tutti::midi
