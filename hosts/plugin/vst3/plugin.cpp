#include "hosts/plugin/vst3/plugin.h"

#include "hosts/plugin/stream_state.h"
#include "hosts/plugin/vst3/view.h"

namespace tutti::vst3 {
namespace {

constexpr v3_speaker_arrangement kStereo = V3_SPEAKER_L | V3_SPEAKER_R;

}  // namespace

Plugin::Plugin(const plugin::Variant& variant)
    : facets(facetsOf(*this)),
      variant_(variant),
      instance_(variant, plugin::kAssumedRate, plugin::printNotice),
      outputs_(variant) {
    instance_.deactivate();
    for (std::size_t place = 0; place < positions_.size(); ++place) {
        positions_[place] = describeParameter(place).default_normalised_value;
    }
}

v3_result Plugin::terminate() noexcept {
    return setHandler(nullptr);
}

std::int32_t Plugin::busCount(std::int32_t media, std::int32_t direction) const noexcept {
    return media == V3_AUDIO && direction == V3_OUTPUT  ? variant_.outputs
           : media == V3_EVENT && direction == V3_INPUT ? 1
                                                        : 0;
}

v3_result Plugin::describeBus(std::int32_t media, std::int32_t direction, std::int32_t index,
                              v3_bus_info* info) const {
    if (index < 0 || index >= busCount(media, direction)) {
        return V3_INVALID_ARG;
    }
    *info = {.media_type = media,
             .direction = direction,
             .channel_count = media == V3_AUDIO ? 2 : plugin::kChannels,
             .bus_type = index == 0 ? V3_MAIN : V3_AUX,
             .flags = V3_DEFAULT_ACTIVE};
    plugin::copyText(media == V3_AUDIO ? plugin::outputName(variant_, index) : "MIDI in", info->bus_name);
    return V3_OK;
}

v3_result Plugin::activateBus(std::int32_t media, std::int32_t direction, std::int32_t index,
                              v3_bool /*on*/) const noexcept {
    // Each block shows which outputs have buffers.
    return index >= 0 && index < busCount(media, direction) ? V3_OK : V3_INVALID_ARG;
}

v3_result Plugin::setActive(v3_bool active) {
    active != 0 ? instance_.activate() : instance_.deactivate();
    return V3_OK;
}

v3_result Plugin::load(v3_bstream** stream) {
    const bool restored = plugin::restoreFrom(instance_, [&](char* bytes, std::size_t size) {
        // Hosts differ in what they return at the end of a stream, but not in the count.
        std::int32_t count = 0;
        call(stream, &v3_bstream::read, bytes, static_cast<std::int32_t>(size), &count);
        return count;
    });
    for (std::size_t index = 0; index < plugin::kControls.size(); ++index) {
        positions_[index] = positionOf(index, instance_.control(index));
    }
    return restored ? V3_OK : V3_FALSE;
}

v3_result Plugin::save(v3_bstream** stream) {
    const bool saved = plugin::saveTo(instance_, [&](const char* bytes, std::size_t size) {
        std::int32_t count = 0;
        call(stream, &v3_bstream::write, const_cast<char*>(bytes), static_cast<std::int32_t>(size), &count);
        return count;
    });
    return saved ? V3_OK : V3_FALSE;
}

v3_result Plugin::setArrangements(v3_speaker_arrangement* /*inputs*/, std::int32_t inputCount,
                                  v3_speaker_arrangement* outputs, std::int32_t outputCount) const noexcept {
    const auto fits = [](v3_speaker_arrangement speakers) { return speakers == kStereo || speakers == 0; };
    return inputCount == 0 && outputCount >= 0 && outputCount <= variant_.outputs &&
                   std::all_of(outputs, outputs + outputCount, fits)
               ? V3_OK
               : V3_FALSE;
}

v3_result Plugin::arrangement(std::int32_t direction, std::int32_t index,
                              v3_speaker_arrangement* speakers) const noexcept {
    *speakers = kStereo;
    return activateBus(V3_AUDIO, direction, index, 1);
}

v3_result Plugin::setUp(v3_process_setup* setup) {
    if (setup->symbolic_sample_size != V3_SAMPLE_32 || setup->max_block_size < 0) {
        return V3_INVALID_ARG;
    }
    outputs_.prepare(setup->max_block_size);
    instance_.setSampleRate(setup->sample_rate);
    return V3_OK;
}

v3_result Plugin::process(v3_process_data* block) noexcept {
    // A block without frames or outputs only brings parameters.
    const int frames = std::max(block->nframes, 0);
    const std::span outputs(block->outputs,
                            block->outputs != nullptr ? std::max(block->num_output_buses, 0) : 0);
    const auto channels = outputs_.gather(frames, [&](std::size_t pair) {
        return pair < outputs.size() && outputs[pair].channel_buffers_32 != nullptr
                   ? std::span(outputs[pair].channel_buffers_32, std::max(outputs[pair].num_channels, 0))
                   : std::span<float*>();
    });
    if (channels.empty() || block->symbolic_sample_size != V3_SAMPLE_32) {
        return V3_INVALID_ARG;
    }
    instance_.process(channels, frames, block->process_mode == V3_OFFLINE,
                      [&](plugin::Core& core) { events_.play(core, *block); });
    if (instance_.takeWorkDue()) {
        instance_.banks().wake();
    }
    for (v3_audio_bus_buffers& output : outputs) {
        output.channel_silence_bitset = 0;
    }
    return V3_OK;
}

double Plugin::position(v3_param_id id) const noexcept {
    const std::optional<std::size_t> place = placeOf(id);
    return place ? positions_[*place].load() : 0;
}

v3_result Plugin::setPosition(v3_param_id id, double position) noexcept {
    const std::optional<std::size_t> place = placeOf(id);
    if (place) {
        positions_[*place] = position;
    }
    return place ? V3_OK : V3_INVALID_ARG;
}

v3_result Plugin::setHandler(v3_component_handler** handler) noexcept {
    handler_ = Held(handler);
    return V3_OK;
}

v3_plugin_view** Plugin::createView(const char* name) {
    return TUTTI_WINDOW != 0 && name != nullptr && std::string_view(name) == "editor" ? makeView(*this)
                                                                                      : nullptr;
}

window::Automation Plugin::automation() {
    return {[this](std::size_t index, bool grabbed) {
                if (handler_) {
                    (grabbed ? handler_->begin_edit : handler_->end_edit)(handler_.self(), index);
                }
            },
            [this](std::size_t index, float value) {
                positions_[index] = positionOf(index, value);
                if (handler_) {
                    handler_->perform_edit(handler_.self(), index, positions_[index]);
                }
            }};
}

void Plugin::tellOfChanges() {
    if (instance_.changed.exchange(false)) {
        if (const Held<v3_component_handler2> handler(handler_.get(), v3_component_handler2_iid); handler) {
            handler->set_dirty(handler.self(), 1);
        }
    }
}

}  // namespace tutti::vst3
