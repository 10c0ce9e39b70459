#include "hosts/plugin/vst3/block_events.h"

#include "hosts/plugin/vst3/object.h"
#include "hosts/plugin/vst3/parameters.h"

namespace tutti::vst3 {
namespace {

namespace cc = midi::cc;

/// The controls, a reset of controllers, the bank, the program, the choice of a parameter, its data, and then
/// all else, among which is the choice of none.
int rankOf(v3_param_id id, double position) noexcept {
    constexpr std::array<int, 10> kOrder{cc::kResetControllers, cc::kBankMsb, cc::kBankLsb, kProgram,
                                         cc::kRpnMsb,           cc::kRpnLsb,  cc::kNrpnMsb, cc::kNrpnLsb,
                                         cc::kDataMsb,          cc::kDataLsb};
    const std::optional<MidiParameter> parameter = MidiParameter::withId(id);
    if (!parameter) {
        return -1;
    }
    const bool choosesNone = (parameter->number == cc::kRpnMsb || parameter->number == cc::kRpnLsb) &&
                             valueAt(id, position) == midi::kHighestValue;
    return static_cast<int>((choosesNone ? kOrder.end() : std::ranges::find(kOrder, parameter->number)) -
                            kOrder.begin());
}

void playEvent(plugin::Core& core, const v3_event& event) noexcept {
    constexpr std::uint32_t kSysEx = 0;
    const auto note = [&](midi::Kind kind, const auto& data, float share) {
        core.play(event.sample_offset, plugin::eventOf(kind, data.channel, data.pitch, share));
    };
    if (event.type == V3_EVENT_NOTE_ON) {
        note(midi::Kind::NoteOn, event.note_on, event.note_on.velocity);
    } else if (event.type == V3_EVENT_NOTE_OFF) {
        note(midi::Kind::NoteOff, event.note_off, event.note_off.velocity);
    } else if (event.type == V3_EVENT_POLY_PRESSURE) {
        note(midi::Kind::KeyPressure, event.poly_pressure, event.poly_pressure.pressure);
    } else if (event.type == V3_EVENT_DATA && event.data.type == kSysEx) {
        core.playSysEx(event.sample_offset, {event.data.bytes, event.data.size});
    }
}

}  // namespace

void BlockEvents::gather(v3_param_changes** parameters) noexcept {
    changes_.clear();
    played_ = 0;
    const std::int32_t queues =
        parameters != nullptr ? call(parameters, &v3_param_changes::get_param_count) : 0;
    for (std::int32_t index = 0; index < queues && changes_.size() < kMostChanges; ++index) {
        v3_param_value_queue** queue = call(parameters, &v3_param_changes::get_param_data, index);
        if (queue == nullptr || !placeOf(call(queue, &v3_param_value_queue::get_param_id))) {
            continue;
        }
        const std::int32_t points = call(queue, &v3_param_value_queue::get_point_count);
        const bool fits = std::ssize(changes_) + points + (queues - index) <= std::int64_t{kMostChanges};
        Change change{.offset = -1, .id = call(queue, &v3_param_value_queue::get_param_id)};
        for (std::int32_t point = fits ? 0 : std::max(points - 1, 0); point < points; ++point) {
            const std::int32_t before = change.offset;
            if (call(queue, &v3_param_value_queue::get_point, point, &change.offset, &change.position) ==
                V3_OK) {
                change.repeat = change.offset == before ? change.repeat + 1 : 0;
                change.rank = rankOf(change.id, change.position);
                change.arrival = static_cast<std::int32_t>(changes_.size());
                changes_.push_back(change);
            }
        }
    }
    std::sort(changes_.begin(), changes_.end());
}

void BlockEvents::playChangesBefore(plugin::Core& core, std::int64_t offset) noexcept {
    for (; played_ < changes_.size() && changes_[played_].offset < offset; ++played_) {
        const Change& change = changes_[played_];
        if (const std::optional<MidiParameter> parameter = MidiParameter::withId(change.id)) {
            core.play(change.offset, parameter->eventAt(change.position));
        } else {
            instance_.automate(change.offset, change.id, valueAt(change.id, change.position));
        }
    }
}

void BlockEvents::play(plugin::Core& core, const v3_process_data& block) noexcept {
    if (const v3_process_context* context = block.ctx) {
        constexpr std::uint32_t kPlaced =
            V3_PROCESS_CTX_PROJECT_TIME_VALID | V3_PROCESS_CTX_BAR_POSITION_VALID;
        if (context->project_time_in_samples == 0) {
            core.setRolling(0, false);  // Ardour is playing already while it runs up to the start
        }
        core.setRolling(0, (context->state & V3_PROCESS_CTX_PLAYING) != 0);
        if ((context->state & V3_PROCESS_CTX_TEMPO_VALID) != 0) {
            core.setBeat(0, context->bpm,
                         (context->state & kPlaced) == kPlaced
                             ? context->project_time_quarters - context->bar_position_quarters
                             : 0);
        }
    }
    gather(block.input_params);
    v3_event_list** events = block.input_events;
    const auto count =
        static_cast<std::int32_t>(events != nullptr ? call(events, &v3_event_list::get_event_count) : 0);
    for (std::int32_t index = 0; index < count; ++index) {
        if (v3_event event{}; call(events, &v3_event_list::get_event, index, &event) == V3_OK) {
            // On one frame, a system exclusive message comes before the changes, and a note after them.
            playChangesBefore(core,
                              std::int64_t{event.sample_offset} + (event.type == V3_EVENT_DATA ? 0 : 1));
            playEvent(core, event);
        }
    }
    playChangesBefore(core, std::numeric_limits<std::int64_t>::max());
}

}  // namespace tutti::vst3
