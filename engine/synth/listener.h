#pragma once

#include <array>
#include <cstddef>

#include "engine/settings/parameters.h"
#include "midi/front/observer.h"

namespace tutti::engine {

/// Hears what happens to a Synth, whoever causes it. It is called under the front half's mutex, on the
/// causing thread, so it must be brief, allocate nothing and not call back.
class Listener : public midi::Observer {
public:
    /// Only for a value that differs.
    virtual void onParameter(Param /*id*/, double /*before*/, double /*after*/) noexcept {}
    virtual void onSampleRate(Frame /*from*/, double /*sampleRate*/) noexcept {}
};

/// Passes each call on to several listeners.
class Listeners final : public Listener {
public:
    /// Throws std::length_error past the few that a program has use for.
    void add(Listener& listener);
    void remove(Listener& listener) noexcept;
    bool empty() const noexcept { return count_ == 0; }

    void onEvent(Frame frame, const midi::Event& event) noexcept override;
    void onVoiceStart(const midi::VoiceRecord& voice) noexcept override;
    void onReport(const midi::VoiceRecord& voice, const Report& report) noexcept override;
    void onParameter(Param id, double before, double after) noexcept override;
    void onSampleRate(Frame from, double sampleRate) noexcept override;

private:
    std::span<Listener*> all() noexcept { return std::span(listeners_).first(count_); }

    std::array<Listener*, 16> listeners_{};
    std::size_t count_ = 0;
};

}  // namespace tutti::engine
