#include "audio/voices/block_commands.h"

namespace tutti::audio {

void BlockCommands::changeVolume(int lane, int offset, auto edit) noexcept {
    shapes_.redraw(lane, offset, edit);
    startFixed_ |= group_.voices[lane].volume.stage() >= EnvelopeStage::Release ? bitOf(lane) : 0;
}

void BlockCommands::before(const StoredCommand& stored) noexcept {
    const auto& action = stored.command.action;
    const int offset = static_cast<int>(stored.command.frame - start_);
    if (const auto* start = std::get_if<StartVoice>(&action)) {
        startVoice(*start, stored.lane, offset);
    } else if (!group_.isActive(stored.lane)) {
        return;
    } else if (std::holds_alternative<ReleaseVoice>(action)) {
        changeVolume(stored.lane, offset, [](Envelope& volume) { volume.release(); });
        if (std::int32_t& wait = group_.voices[stored.lane].countdown; wait == Voice::kUntilRelease) {
            wait = offset;
        }
    } else if (const auto* fade = std::get_if<FadeVoice>(&action)) {
        changeVolume(stored.lane, offset,
                     [fade](Envelope& volume) { volume.fade(fade->time, fade->steepness); });
    } else if (const auto* extend = std::get_if<ExtendVoice>(&action)) {
        if (offset == 0 || stored.command.frame == group_.voices[stored.lane].startFrame) {
            group_.extras.set(stored.lane, extend->extras, context_.tuner.sampleRate(), offset);
        }
    } else if (replacesStart(stored)) {
        launch(std::get_if<UpdateVoice>(&action)->params, stored.lane, offset);
    } else if (offset == 0) {
        change(stored);
    }
}

void BlockCommands::after(const StoredCommand& stored) noexcept {
    const auto& action = stored.command.action;
    Voice& voice = group_.voices[stored.lane];
    if (!group_.isActive(stored.lane) || stored.command.frame < voice.startFrame ||
        std::holds_alternative<StartVoice>(action)) {
        return;
    }
    if (std::holds_alternative<ReleaseVoice>(action) || std::holds_alternative<FadeVoice>(action)) {
        if (voice.volume.stage() >= EnvelopeStage::Release) {
            releaseModAndLoop(stored.lane);
        }
    } else if (const auto* extend = std::get_if<ExtendVoice>(&action)) {
        if (stored.command.frame > std::max(start_, voice.startFrame)) {
            group_.extras.set(stored.lane, extend->extras, context_.tuner.sampleRate(), 0);
        }
    } else if (stored.command.frame > start_ && !replacesStart(stored)) {
        change(stored);
    }
}

bool BlockCommands::replacesStart(const StoredCommand& stored) const noexcept {
    return std::holds_alternative<UpdateVoice>(stored.command.action) &&
           stored.command.frame == group_.voices[stored.lane].startFrame &&
           (startFixed_ & bitOf(stored.lane)) == 0;
}

void BlockCommands::startVoice(const StartVoice& start, int lane, int offset) noexcept {
    Voice& voice = group_.voices[lane];
    voice.handle = start.voice;
    voice.sample = start.sample;
    voice.startFrame = start_ + offset;
    voice.channel = start.channel;
    voice.key = start.key;
    lanes_.output[lane] = context_.outputOfChannel[start.channel];
    lanes_.path[lane] = static_cast<int>(start.path);
    voice.unreportedStages = 0;
    const bool lacksTable = start.interpolation == Interpolation::Sinc && context_.sinc == nullptr;
    group_.timelines[lane] =
        Timeline(start.sample, lacksTable ? Interpolation::FourPoint : start.interpolation);
    lanes_.plainLimit[lane] = group_.timelines[lane].plainLimit();
    lanes_.setPosition(lane, Position{start.sample.start} << kFractionBits);
    lanes_.repeats[lane] = 0;
    lanes_.glide[lane] = 0;
    VoiceTuner::addGlide(start.glide, lanes_, lane);
    group_.active |= bitOf(lane);
    group_.ringing &= ~bitOf(lane);
    group_.panning &= ~bitOf(lane);
    setBit(group_.unfiltered, lane, start.params.filter == FilterType::None);
    setBit(group_.mixedFilter, lane, start.params.filter > FilterType::LowPass);
    group_.extras.forget(lane);
    startFixed_ &= ~bitOf(lane);
    launch(start.params, lane, offset);
}

/// The frames before the start count as part of the voice's delay.
void BlockCommands::launch(const VoiceParams& params, int lane, int offset) noexcept {
    Voice& voice = group_.voices[lane];
    const float sampleRate = context_.tuner.sampleRate();
    voice.params = params;
    voice.volume.start(params.volumeEnvelope, Envelope::Fall::Exponential, sampleRate, offset);
    voice.mod.start(params.modEnvelope,
                    params.straightAttack ? Envelope::Fall::Straight : Envelope::Fall::Linear, sampleRate,
                    offset);

    voice.countdown = voice.sample.loop == LoopMode::AfterRelease    ? Voice::kUntilRelease
                      : voice.volume.stage() == EnvelopeStage::Delay ? voice.volume.framesLeft()
                                                                     : 0;
    context_.tuner.start(params, offset, lanes_, lane);
    group_.storeMod(lane);
    group_.waiting |= bitOf(lane);
    shapes_.begin(lane);
}

void BlockCommands::change(const StoredCommand& stored) noexcept {
    const int lane = stored.lane;
    Voice& voice = group_.voices[lane];
    const auto* legato = std::get_if<LegatoVoice>(&stored.command.action);
    const VoiceParams& params =
        legato != nullptr ? legato->params : std::get_if<UpdateVoice>(&stored.command.action)->params;
    const bool retrigger = legato != nullptr && legato->retrigger;
    if (legato != nullptr) {
        voice.key = legato->key;
        VoiceTuner::addGlide(legato->glide, lanes_, lane);
        startFixed_ |= stored.command.frame == start_ ? bitOf(lane) : 0;
    }
    if (retrigger) {
        group_.extras.retrigger(lane);
    }
    if (context_.tuner.change(voice.params, params, lanes_, lane)) {
        group_.panning |= bitOf(lane);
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
        group_.storeMod(lane);
    }
    if (retrigger || params.volumeEnvelope != voice.params.volumeEnvelope) {
        if (shapes_.has(lane)) {
            changeVolume(lane, 0, [&](Envelope& volume) { retime(volume, params.volumeEnvelope); });
        } else {
            voice.volume.load(lanes_.volume, lane);
            retime(voice.volume, params.volumeEnvelope);
            voice.volume.store(lanes_.volume, lane);
            group_.due |= bitOf(lane);
        }
    }

    voice.params = params;
}

void BlockCommands::releaseModAndLoop(int lane) noexcept {
    Voice& voice = group_.voices[lane];
    voice.mod.load(lanes_.mod, lane);
    voice.mod.release();
    group_.extras.release(lane);
    group_.storeMod(lane);
    if (voice.sample.loop == LoopMode::UntilRelease) {
        group_.timelines[lane].leaveLoop(lanes_, lane, voice.sample.end);
    }
}

}  // namespace tutti::audio
