#include "audio/voices/voice_group.h"

#include <cmath>

namespace tutti::audio {
namespace {

/// A filter has died away when it holds less than this, or after this long.
constexpr float kInaudibleState = 1e-5F;
constexpr float kLongestRingSeconds = 0.25F;
constexpr float kFaintestLevel = 1e-20F;

void moveBit(LaneMask& from, int fromLane, LaneMask& to, int toLane) {
    const LaneMask bit = from >> fromLane & 1;
    from &= ~bitOf(fromLane);
    to = (to & ~bitOf(toLane)) | bit << toLane;
}

}  // namespace

/// The rendering of one block.
///
/// Most voices ramp their volume in a straight line, which the kernels do. Where a voice starts, is
/// released or changes stage, its volume envelope is drawn frame by frame into a shape instead.
class VoiceGroup::Block {
public:
    Block(VoiceGroup& group, const VoiceContext& context, Frame start) noexcept
        : group_(group), lanes_(group.lanes_), context_(context), start_(start) {}

    /// Carries out what shows in this block.
    void before(const StoredCommand& stored) noexcept {
        const auto& action = stored.command.action;
        const int offset = static_cast<int>(stored.command.frame - start_);
        if (const auto* start = std::get_if<StartVoice>(&action)) {
            startVoice(*start, stored.lane, offset);
        } else if (!isActive(stored.lane)) {
            return;
        } else if (std::holds_alternative<ReleaseVoice>(action)) {
            bendVolume(stored.lane, offset, [](Envelope& volume) { volume.release(); });
        } else if (const auto* fade = std::get_if<FadeVoice>(&action)) {
            bendVolume(stored.lane, offset, [fade](Envelope& volume) { volume.fade(fade->time); });
        } else if (replacesStart(stored)) {
            launch(std::get_if<UpdateVoice>(&action)->params, stored.lane, offset);
        } else if (offset == 0) {
            change(stored);
        }
    }

    void render(std::span<BlockBuses> outputs) noexcept {
        const VoiceKernels& kernels = context_.kernels;
        turnCorners();
        Ramps ramps;
        group_.due_ = kernels.control(lanes_, group_.active_, context_.tuner.cutoffs(), ramps);
        endDelays(ramps);

        Rows rows;
        const LaneMask silent = group_.waiting_ | group_.ringing_;
        LaneMask ended =
            kernels.resample(lanes_, group_.timelines_, ramps, group_.active_ & ~silent, context_.sinc, rows);
        for (const int lane : EachLane{silent}) {
            rows[lane].fill(0);
        }
        ended |= applyShapes(rows);
        kernels.filter(lanes_, ramps, group_.active_, rows);
        mix(rows, outputs);
        ringOut(ended);
    }

    /// Carries out what would have changed the frames before it, and so waits for the next block.
    void after(const StoredCommand& stored) noexcept {
        const auto& action = stored.command.action;
        Voice& voice = group_.voices_[stored.lane];
        if (!isActive(stored.lane) || stored.command.frame < voice.startFrame ||
            std::holds_alternative<StartVoice>(action)) {
            return;
        }
        if (std::holds_alternative<ReleaseVoice>(action) || std::holds_alternative<FadeVoice>(action)) {
            if (voice.volume.stage() >= EnvelopeStage::Release) {
                releaseRest(stored.lane);
            }
        } else if (stored.command.frame > start_ && !replacesStart(stored)) {
            change(stored);
        }
    }

private:
    bool isActive(int lane) const noexcept { return (group_.active_ & bitOf(lane)) != 0; }
    bool isShaped(int lane) const noexcept { return (shaped_ & bitOf(lane)) != 0; }

    bool replacesStart(const StoredCommand& stored) const noexcept {
        return std::holds_alternative<UpdateVoice>(stored.command.action) &&
               stored.command.frame == group_.voices_[stored.lane].startFrame &&
               (changed_ & bitOf(stored.lane)) == 0;
    }

    void startVoice(const StartVoice& start, int lane, int offset) noexcept {
        Voice& voice = group_.voices_[lane];
        voice.handle = start.voice;
        voice.sample = start.sample;
        voice.startFrame = start_ + offset;
        voice.channel = start.channel;
        voice.key = start.key;
        voice.output = context_.outputOfChannel[start.channel];
        voice.unreportedStages = 0;
        const bool lacksTable = start.interpolation == Interpolation::Sinc && context_.sinc == nullptr;
        group_.timelines_[lane] =
            Timeline(start.sample, lacksTable ? Interpolation::FourPoint : start.interpolation);
        lanes_.plainLimit[lane] = group_.timelines_[lane].plainLimit();
        lanes_.setPosition(lane, Position{start.sample.start} << kFractionBits);
        lanes_.glide[lane] = 0;
        VoiceTuner::addGlide(start.glide, lanes_, lane);
        group_.active_ |= bitOf(lane);
        group_.ringing_ &= ~bitOf(lane);
        group_.panning_ &= ~bitOf(lane);
        changed_ &= ~bitOf(lane);
        bent_ &= ~bitOf(lane);
        launch(start.params, lane, offset);
    }

    /// The frames before the start count as part of the voice's delay.
    void launch(const VoiceParams& params, int lane, int offset) noexcept {
        Voice& voice = group_.voices_[lane];
        const float sampleRate = context_.tuner.sampleRate();
        voice.params = params;
        voice.volume.start(params.volumeEnvelope, Envelope::Fall::Exponential, sampleRate, offset);
        voice.mod.start(params.modEnvelope, Envelope::Fall::Linear, sampleRate, offset);
        voice.countdown = voice.volume.stage() == EnvelopeStage::Delay ? voice.volume.framesLeft() : 0;
        context_.tuner.start(params, offset, lanes_, lane);
        storeMod(lane);
        group_.waiting_ |= bitOf(lane);
        beginShape(lane);
    }

    void change(const StoredCommand& stored) noexcept {
        const int lane = stored.lane;
        Voice& voice = group_.voices_[lane];
        const auto* legato = std::get_if<LegatoVoice>(&stored.command.action);
        const VoiceParams& params =
            legato != nullptr ? legato->params : std::get_if<UpdateVoice>(&stored.command.action)->params;
        const bool retrigger = legato != nullptr && legato->retrigger;
        if (legato != nullptr) {
            voice.key = legato->key;
            VoiceTuner::addGlide(legato->glide, lanes_, lane);
            changed_ |= stored.command.frame == start_ ? bitOf(lane) : 0;
        }
        if (context_.tuner.change(voice.params, params, lanes_, lane)) {
            group_.panning_ |= bitOf(lane);
        }
        const auto retime = [retrigger](Envelope& envelope, const EnvelopeParams& times) {
            envelope.update(times);
            if (retrigger) {
                envelope.retrigger();
            }
        };
        if (retrigger || params.modEnvelope != voice.params.modEnvelope) {
            voice.mod.load(lanes_.mod, lane);
            retime(voice.mod, params.modEnvelope);
            storeMod(lane);
        }
        if (retrigger || params.volumeEnvelope != voice.params.volumeEnvelope) {
            if (isShaped(lane)) {
                bendVolume(lane, 0, [&](Envelope& volume) { retime(volume, params.volumeEnvelope); });
            } else {
                voice.volume.load(lanes_.volume, lane);
                retime(voice.volume, params.volumeEnvelope);
                voice.volume.store(lanes_.volume, lane);
                group_.due_ |= bitOf(lane);
            }
        }
        voice.params = params;
    }

    /// What follows a release at the next block: the modulation envelope and the loop.
    void releaseRest(int lane) noexcept {
        Voice& voice = group_.voices_[lane];
        voice.mod.load(lanes_.mod, lane);
        voice.mod.release();
        storeMod(lane);
        if (voice.sample.loop == LoopMode::UntilRelease) {
            group_.timelines_[lane].leaveLoop(lanes_, lane, voice.sample.end);
        }
    }

    void storeMod(int lane) noexcept {
        const Envelope& mod = group_.voices_[lane].mod;
        mod.store(lanes_.mod, lane);
        lanes_.modAttacks[lane] = mod.stage() == EnvelopeStage::Attack ? -1 : 0;
        group_.due_ |= bitOf(lane);
    }

    void beginShape(int lane) noexcept {
        const Envelope& volume = group_.voices_[lane].volume;
        volume.draw(shapes_[lane], 0, volume.level());
        shapedTo_[lane] = 0;
        shaped_ |= bitOf(lane);
    }

    void ensureShape(int lane) noexcept {
        if (!isShaped(lane)) {
            group_.voices_[lane].volume.load(lanes_.volume, lane);
            beginShape(lane);
        }
    }

    /// Lets `bend` change the volume envelope at `offset`, and redraws the shape from there.
    template <class Bend>
    void bendVolume(int lane, int offset, Bend bend) noexcept {
        const bool wasStraight = !isShaped(lane) && lanes_.volume.framesLeft[lane] > kBlockFrames;
        ensureShape(lane);
        if (wasStraight) {
            straights_[lane] = shapes_[lane];
            bent_ |= bitOf(lane);
        }
        Envelope& volume = group_.voices_[lane].volume;
        volume.advance(offset - shapedTo_[lane]);
        shapedTo_[lane] = offset;
        bend(volume);
        volume.draw(shapes_[lane], offset, shapes_[lane][offset]);
        changed_ |= volume.stage() >= EnvelopeStage::Release ? bitOf(lane) : 0;
    }

    /// Takes the envelopes whose stage ends in this block out of the control kernel's hands.
    void turnCorners() noexcept {
        for (const int lane : EachLane{group_.due_ & group_.active_}) {
            if (lanes_.volume.framesLeft[lane] <= kBlockFrames) {
                ensureShape(lane);
            }
            if (lanes_.mod.framesLeft[lane] <= kBlockFrames) {
                Envelope& mod = group_.voices_[lane].mod;
                mod.load(lanes_.mod, lane);
                mod.advance(kBlockFrames);
                storeMod(lane);
                // One block back along the new stage, for the kernel to step forward again.
                lanes_.mod.level[lane] -= lanes_.mod.change[lane];
                lanes_.mod.framesLeft[lane] += kBlockFrames;
            }
        }
        for (const int lane : EachLane{shaped_ & ~bent_}) {
            lanes_.volume.level[lane] = 1;
            lanes_.volume.factor[lane] = 1;
            lanes_.volume.change[lane] = 0;
        }
    }

    /// A sample that begins within the block is read from as far before its start.
    void endDelays(Ramps& ramps) noexcept {
        for (const int lane : EachLane{group_.waiting_}) {
            std::int32_t& wait = group_.voices_[lane].countdown;
            if (wait >= kBlockFrames) {
                wait -= kBlockFrames;
                continue;
            }
            ramps.from.step[lane] = ramps.to.step[lane];
            lanes_.setPosition(lane, lanes_.position(lane) - Position{wait} * ramps.to.step[lane]);
            group_.waiting_ &= ~bitOf(lane);
        }
    }

    /// Returns the lanes whose envelope has finished.
    LaneMask applyShapes(Rows& rows) noexcept {
        for (const int lane : EachLane{bent_}) {
            for (int frame = 0; frame < kBlockFrames; ++frame) {
                shapes_[lane][frame] /= std::max(straights_[lane][frame], kFaintestLevel);
            }
        }
        LaneMask finished = 0;
        for (const int lane : EachLane{shaped_}) {
            for (int frame = 0; frame < kBlockFrames; ++frame) {
                rows[lane][frame] *= shapes_[lane][frame];
            }
            Voice& voice = group_.voices_[lane];
            voice.volume.advance(kBlockFrames - shapedTo_[lane]);
            voice.volume.store(lanes_.volume, lane);
            finished |= voice.volume.stage() == EnvelopeStage::Finished ? bitOf(lane) : 0;
            const unsigned entered = voice.volume.takeEntered();
            voice.unreportedStages |= entered;
            for (const int stage : EachLane{entered}) {
                voice.stageFrames[stage] = std::max(start_, voice.startFrame);
            }
        }
        group_.due_ |= shaped_;
        shaped_ = 0;
        return finished;
    }

    void mix(const Rows& rows, std::span<BlockBuses> outputs) noexcept {
        for (LaneMask left = group_.active_; left != 0;) {
            const int output = outputs.size() == 1 ? 0 : group_.voices_[*EachLane{left}].output;
            const LaneMask mask = outputs.size() == 1 ? left : lanesFor(output, left);
            context_.kernels.mix(lanes_, rows, mask & ~group_.panning_, mask & group_.panning_,
                                 outputs[output]);
            left &= ~mask;
        }
        if (group_.panning_ != 0) {
            lanes_.busGain = lanes_.busTarget;
            group_.panning_ = 0;
        }
    }

    LaneMask lanesFor(int output, LaneMask among) const noexcept {
        LaneMask mask = 0;
        for (const int lane : EachLane{among}) {
            mask |= group_.voices_[lane].output == output ? bitOf(lane) : 0;
        }
        return mask;
    }

    /// Cutting a filter off while it rings would click, so a voice outlives its sample by that long.
    void ringOut(LaneMask ended) noexcept {
        for (const int lane : EachLane{ended & ~group_.ringing_}) {
            group_.voices_[lane].countdown =
                static_cast<int>(kLongestRingSeconds * context_.tuner.sampleRate());
        }
        group_.ringing_ |= ended;
        group_.waiting_ &= ~ended;
        for (const int lane : EachLane{group_.ringing_}) {
            Voice& voice = group_.voices_[lane];
            voice.countdown -= kBlockFrames;
            const float state = std::abs(lanes_.bandState[lane]) + std::abs(lanes_.lowState[lane]);
            if (state < kInaudibleState || voice.countdown <= 0) {
                voice.stageFrames.back() = start_ + kBlockFrames;
                group_.active_ &= ~bitOf(lane);
                group_.ringing_ &= ~bitOf(lane);
            }
        }
    }

    VoiceGroup& group_;
    VoiceLanes& lanes_;
    const VoiceContext& context_;
    Frame start_;
    LaneMask shaped_ = 0;
    /// Shaped only by a command. The kernels still ramp these, and the shape is divided by that ramp: it is
    /// exactly 1 before the command, which so cannot change an earlier frame.
    LaneMask bent_ = 0;
    /// Released or handed to another key in this block, so past having their start replaced.
    LaneMask changed_ = 0;
    // Left uninitialized: a lane's entries are written when it becomes shaped.
    /// The offset that a shaped lane's envelope has been advanced to.
    std::array<int, kLanes> shapedTo_;
    Rows shapes_;
    /// The shapes of the bent lanes before any command.
    Rows straights_;
};

const StoredCommand* VoiceGroup::renderBlock(const VoiceContext& context, Frame start,
                                             const StoredCommand* commands,
                                             std::span<BlockBuses> outputs) noexcept {
    Block block(*this, context, start);
    const StoredCommand* end = commands;
    for (; end != nullptr && end->command.frame < start + kBlockFrames; end = end->next) {
        block.before(*end);
    }
    if (active_ != 0) {
        block.render(outputs);
    }
    for (; commands != end; commands = commands->next) {
        block.after(*commands);
    }
    return end;
}

VoiceSnapshot VoiceGroup::snapshot(int lane) const noexcept {
    const Voice& voice = voices_[lane];
    const std::int32_t frame = timelines_[lane].frameAt(lanes_.whole[lane]);
    const bool ringing = (ringing_ & bitOf(lane)) != 0;
    return {.position = frame < 0 ? voice.sample.end : frame,
            .level = ringing ? 0 : lanes_.volume.level[lane],
            .channel = voice.channel,
            .key = voice.key,
            .stage = ringing ? EnvelopeStage::Finished : voice.volume.stage()};
}

void VoiceGroup::adopt(int lane, VoiceGroup& from, int fromLane) noexcept {
    copyLane(from.lanes_, fromLane, lanes_, lane);
    timelines_[lane] = from.timelines_[fromLane];
    voices_[lane] = from.voices_[fromLane];
    for (const auto mask : {&VoiceGroup::active_, &VoiceGroup::waiting_, &VoiceGroup::ringing_,
                            &VoiceGroup::due_, &VoiceGroup::panning_}) {
        moveBit(from.*mask, fromLane, this->*mask, lane);
    }
}

}  // namespace tutti::audio
