#include "engine/synth/listener.h"

#include <algorithm>
#include <stdexcept>

namespace tutti::engine {

void Listeners::add(Listener& listener) {
    if (count_ == listeners_.size()) {
        throw std::length_error("a synthesizer has too many listeners");
    }
    listeners_[count_++] = &listener;
}

void Listeners::remove(Listener& listener) noexcept {
    count_ -= std::ranges::remove(all(), &listener).size();
}

void Listeners::onEvent(Frame frame, const midi::Event& event) noexcept {
    for (Listener* listener : all()) {
        listener->onEvent(frame, event);
    }
}

void Listeners::onVoiceStart(const midi::VoiceRecord& voice) noexcept {
    for (Listener* listener : all()) {
        listener->onVoiceStart(voice);
    }
}

void Listeners::onReport(const midi::VoiceRecord& voice, const Report& report) noexcept {
    for (Listener* listener : all()) {
        listener->onReport(voice, report);
    }
}

void Listeners::onSampleRate(Frame from, double sampleRate) noexcept {
    for (Listener* listener : all()) {
        listener->onSampleRate(from, sampleRate);
    }
}

void Listeners::onParameter(Param id, double before, double after) noexcept {
    for (Listener* listener : all()) {
        listener->onParameter(id, before, after);
    }
}

}  // namespace tutti::engine
