#pragma once

#include <cstdint>
#include <limits>

#include "banks/preset.h"
#include "midi/event.h"
#include "queues/report_ring.h"

namespace tutti::midi {

/// The release frame of a voice that has not been released.
inline constexpr Frame kNever = std::numeric_limits<Frame>::max();

/// What the front half tells others of a voice.
struct VoiceRecord {
    VoiceHandle handle;
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    float velocity = 0;
    Frame start = 0;
    /// When it was, or will be, released, choked or stolen.
    Frame release = kNever;
    const banks::Sample* sample = nullptr;
};

/// Watches the front half. It is called under the mutex, which in a plug-in means on the audio thread,
/// and must not call back.
class Observer {
public:
    virtual ~Observer() = default;

    /// Before the message takes effect. The frame is never kNow.
    virtual void onEvent(Frame /*frame*/, const Event& /*event*/) noexcept {}
    virtual void onVoiceStart(const VoiceRecord& /*voice*/) noexcept {}
    /// It has moved over to another note.
    virtual void onLegato(const VoiceRecord& /*voice*/, Frame /*frame*/) noexcept {}
    /// A pedal keeps it from now on.
    virtual void onKeyUp(const VoiceRecord& /*voice*/, Frame /*frame*/) noexcept {}
    /// It has been released, choked or stolen, which may happen one after the other.
    virtual void onVoiceEnd(const VoiceRecord& /*voice*/, Frame /*frame*/) noexcept {}
    /// A stolen voice whose slot was needed again before it finished gets no last report.
    virtual void onReport(const VoiceRecord& /*voice*/, const Report& /*report*/) noexcept {}
};

}  // namespace tutti::midi
