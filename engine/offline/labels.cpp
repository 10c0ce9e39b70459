#include "engine/offline/labels.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/offline/prediction.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// Every preset of it plays one voice that lasts for as long as its note. Nothing renders it.
class AnyPreset final : public banks::HostedPresets {
public:
    AnyPreset() {
        sample_.resident = &data_;
        base_.generators[banks::Gen::SampleModes] = 1;
        preset_.regions = {{.sample = &sample_, .base = &base_, .added = &added_}};
        std::size_t budget = midi::kKeys;
        preset_.buildIndex(budget);
    }

    const banks::Preset* find(int /*bank*/, int /*program*/) noexcept override { return &preset_; }

private:
    static constexpr int kLength = 64;

    std::array<std::int16_t, kLength + kGuardFrames> frames_{};
    banks::SampleData data_{.frames = frames_.data(), .length = kLength, .loopEnd = kLength};
    banks::Sample sample_;
    banks::Parameters base_{banks::kDefaultGenerators};
    banks::Parameters added_;
    banks::Preset preset_;
};

/// Takes the audio half's place, and follows each voice until it is released.
class Labeller final : public midi::Observer {
public:
    Labeller(Link& link, const midi::FrontHalf& front) : link_(link), front_(front), open_(link.slots) {
        ended_.reserve(link.slots);
    }

    void onVoiceStart(const midi::VoiceRecord& voice) noexcept override { begin(voice, voice.start); }

    void onLegato(const midi::VoiceRecord& voice, Frame frame) noexcept override {
        close(voice.handle.slot, frame, frame);
        begin(voice, frame);
    }

    void onKeyUp(const midi::VoiceRecord& voice, Frame frame) noexcept override {
        if (const std::optional<std::size_t> place = open_[voice.handle.slot]) {
            labels[*place].release = std::min(labels[*place].release, frame);
        }
    }

    void onVoiceEnd(const midi::VoiceRecord& voice, Frame frame) noexcept override {
        if (open_[voice.handle.slot] && ended_.size() < ended_.capacity()) {
            ended_.push_back(voice.handle);
        }
        close(voice.handle.slot, frame, voice.release);
    }

    /// Empties the ring and frees the voices that have ended. Throws what the others could not.
    void makeRoom() {
        if (outOfMemory_) {
            throw std::bad_alloc();
        }
        std::size_t commands = 0;
        link_.commands.drain([&](const Command&) { ++commands; });
        link_.commands.retire(commands);
        std::erase_if(ended_, [&](VoiceHandle voice) { return link_.reports.push({.voice = voice}); });
    }

    std::vector<NoteLabel> labels;

private:
    void begin(const midi::VoiceRecord& voice, Frame frame) noexcept {
        const midi::Channel& channel = front_.channel(voice.channel);
        try {
            labels.push_back({frame, midi::kNever, midi::kNever, voice.key,
                              static_cast<std::uint8_t>(std::max(std::lround(voice.velocity), 1L)),
                              channel.source, static_cast<std::uint8_t>(channel.program.choice.program),
                              channel.playsDrums()});
            open_[voice.handle.slot] = labels.size() - 1;
        } catch (const std::bad_alloc&) {
            outOfMemory_ = true;
        }
    }

    void close(std::uint32_t slot, Frame release, Frame end) noexcept {
        if (const std::optional<std::size_t> place = std::exchange(open_[slot], std::nullopt)) {
            labels[*place].release = std::min(labels[*place].release, release);
            labels[*place].end = end;
        }
    }

    Link& link_;
    const midi::FrontHalf& front_;
    /// For each slot, its place in `labels`.
    std::vector<std::optional<std::size_t>> open_;
    std::vector<VoiceHandle> ended_;
    bool outOfMemory_ = false;
};

}  // namespace

std::vector<NoteLabel> labelsOf(const Renderer& renderer, const Progress& progress) {
    /// Every key of a port at once. Beyond that, the labels end as stolen voices do.
    constexpr int kMostNotesAtOnce = midi::kPortChannels * midi::kKeys;
    constexpr Frame kLabelledAtOnce = 1 << 14;
    const RenderJob& job = renderer.job();
    const Ending::Plan& plan = renderer.plan();
    AnyPreset presets;
    Link link(slotsFor(kMostNotesAtOnce), 8 * static_cast<std::size_t>(kMostNotesAtOnce));
    midi::GuardedFrontHalf front(link, job.settings.number(Param::SampleRate),
                                 midi::GuardedFrontHalf::Locking::None);
    Labeller labeller(link, *front.access());
    applySettings(job.settings, front.access());
    front.access()->setPolyphony(0, kMostNotesAtOnce);
    front.access()->addBank(std::make_shared<banks::Bank>(presets, "labels"), 0, true);
    front.access()->setObserver(&labeller);
    front.access().player().ignoreOwnBanks();
    Transport transport(front, link);
    transport.setLoops(job.excerpt.loops);
    startSongs(job, transport);
    const Frame last = plan.tail ? kEndless : plan.length;
    for (Frame fed = 0; fed < last && transport.status().state != Transport::State::Finished;) {
        labeller.makeRoom();
        fed = front.access().player().feed(std::min(fed + kLabelledAtOnce, last));
        progress(static_cast<double>(std::min(fed, plan.length)) / static_cast<double>(plan.length + 1));
    }
    labeller.makeRoom();
    for (NoteLabel& label : labeller.labels) {
        label.end = plan.tail && label.end != midi::kNever ? label.end : std::min(label.end, plan.length);
        label.release = std::min(label.release, label.end);
    }
    return std::move(labeller.labels);
}

std::string csvOf(std::span<const NoteLabel> labels) {
    std::string text = "onset,release,end,key,velocity,channel,program,drum\n";
    for (const NoteLabel& label : labels) {
        fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{:d}\n", label.onset, label.release,
                       label.end, label.key, label.velocity, label.channel, label.program, label.drum);
    }
    return text;
}

}  // namespace tutti::engine
