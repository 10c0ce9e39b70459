#include "hosts/plugin/clap/plugin.h"

#include "hosts/plugin/c_call.h"
#include "hosts/plugin/clap/render.h"
#include "hosts/plugin/stream_state.h"

namespace tutti::clap {
namespace {

template <class Event>
const Event& as(const clap_event_header& header) noexcept {
    return reinterpret_cast<const Event&>(header);
}

void followTransport(plugin::Core& core, Frame offset, const clap_event_transport& transport) noexcept {
    core.setRolling(offset, (transport.flags & CLAP_TRANSPORT_IS_PLAYING) != 0);
    if ((transport.flags & CLAP_TRANSPORT_HAS_TEMPO) != 0) {
        const bool placed = (transport.flags & CLAP_TRANSPORT_HAS_BEATS_TIMELINE) != 0;
        const double inBar =
            static_cast<double>(transport.song_pos_beats) - static_cast<double>(transport.bar_start);
        core.setBeat(offset, transport.tempo, placed ? inBar / CLAP_BEATTIME_FACTOR : 0);
    }
}

/// Its port asks for MIDI, but some hosts send these all the same.
void playNote(plugin::Core& core, const clap_event_note& note) noexcept {
    const bool starts = note.header.type == CLAP_EVENT_NOTE_ON;
    if (starts && note.channel >= 0 && note.key >= 0) {
        const double softest = 1.0 / midi::kHighestValue;
        return core.play(note.header.time, plugin::eventOf(midi::Kind::NoteOn, note.channel, note.key,
                                                           std::max(note.velocity, softest)));
    }
    // A negative channel or key stands for all.
    for (int channel = 0; channel < plugin::kChannels && !starts; ++channel) {
        if (note.channel < 0 || note.channel == channel) {
            core.play(note.header.time,
                      note.key < 0 ? midi::Event::of(midi::Kind::Controller, channel, midi::cc::kAllNotesOff)
                                   : plugin::eventOf(midi::Kind::NoteOff, channel, note.key, note.velocity));
        }
    }
}

/// The bytes that follow a shorter message would be taken for another.
std::span<const std::uint8_t> bytesOf(const clap_event_midi& event) noexcept {
    const auto kind = static_cast<midi::Kind>(event.data[0] & 0xF0);
    return std::span(event.data)
        .first(kind == midi::Kind::Program || kind == midi::Kind::ChannelPressure ? 2 : 3);
}

}  // namespace

Plugin::Plugin(const clap_host& host, const plugin::Variant& variant)
    : variant_(variant),
      instance_(variant, plugin::kAssumedRate, plugin::printNotice),
      outputs_(variant),
      params_(host, instance_),
      gui_(host, instance_, params_) {
    instance_.deactivate();
}

bool Plugin::activate(double sampleRate, std::uint32_t /*leastFrames*/, std::uint32_t mostFrames) {
    outputs_.prepare(mostFrames);
    instance_.setSampleRate(sampleRate);
    instance_.activate();
    return true;
}

bool Plugin::setRenderMode(std::int32_t mode) noexcept {
    offline_.store(mode == kRenderOffline, std::memory_order_relaxed);
    return true;
}

clap_process_status Plugin::process(const clap_process_t* block) noexcept {
    const auto channels = outputs_.gather(block->frames_count, [&](std::size_t pair) {
        const clap_audio_buffer* output =
            pair < block->audio_outputs_count ? &block->audio_outputs[pair] : nullptr;
        return output != nullptr && output->data32 != nullptr
                   ? std::span(output->data32, output->channel_count)
                   : std::span<float*>();
    });
    if (channels.empty()) {
        return CLAP_PROCESS_ERROR;
    }
    const auto feed = [&](plugin::Core& core) {
        params_.tellHost(*block->out_events);
        if (block->transport != nullptr) {
            followTransport(core, 0, *block->transport);
        }
        for (std::uint32_t index = 0, count = block->in_events->size(block->in_events); index < count;
             ++index) {
            play(core, *block->in_events->get(block->in_events, index));
        }
    };
    instance_.process(channels, static_cast<int>(block->frames_count),
                      offline_.load(std::memory_order_relaxed), feed);
    if (instance_.takeWorkDue()) {
        instance_.banks().wake();
    }
    for (clap_audio_buffer& output : std::span(block->audio_outputs, block->audio_outputs_count)) {
        output.constant_mask = 0;
    }
    // It never sleeps, since the window may play a note at any time.
    return CLAP_PROCESS_CONTINUE;
}

void Plugin::play(plugin::Core& core, const clap_event_header& header) noexcept {
    switch (header.space_id == CLAP_CORE_EVENT_SPACE_ID ? header.type : -1) {
    case CLAP_EVENT_NOTE_ON:
    case CLAP_EVENT_NOTE_OFF:
    case CLAP_EVENT_NOTE_CHOKE:
        return playNote(core, as<clap_event_note>(header));
    case CLAP_EVENT_MIDI:
        return core.play(header.time, bytesOf(as<clap_event_midi>(header)));
    case CLAP_EVENT_MIDI_SYSEX:
        return core.playSysEx(
            header.time, {as<clap_event_midi_sysex>(header).buffer, as<clap_event_midi_sysex>(header).size});
    case CLAP_EVENT_TRANSPORT:
        return followTransport(core, header.time, as<clap_event_transport>(header));
    default:
        if (const auto change = Params::changeIn(header)) {
            instance_.automate(header.time, change->index, change->value);
        }
    }
}

bool Plugin::describeAudioPort(std::uint32_t index, bool isInput, clap_audio_port_info* info) const {
    if (index >= audioPortCount(isInput)) {
        return false;
    }
    *info = {.id = index,
             .flags = index == 0 ? std::uint32_t{CLAP_AUDIO_PORT_IS_MAIN} : 0U,
             .channel_count = 2,
             .port_type = CLAP_PORT_STEREO,
             .in_place_pair = CLAP_INVALID_ID};
    plugin::copyText(plugin::outputName(variant_, static_cast<int>(index)), info->name);
    return true;
}

bool Plugin::save(const clap_ostream* stream) {
    return plugin::saveTo(
        instance_, [&](const char* bytes, std::size_t size) { return stream->write(stream, bytes, size); });
}

bool Plugin::load(const clap_istream* stream) {
    const bool restored = plugin::restoreFrom(
        instance_, [&](char* bytes, std::size_t size) { return stream->read(stream, bytes, size); });
    params_.askForRescan();
    return restored;
}

}  // namespace tutti::clap
