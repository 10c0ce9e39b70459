#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "midi/event.h"
#include "midi/front/system_messages.h"

namespace tutti::midi {

/// Turns MIDI into voice commands. It has all 256 channels and is not thread-safe by itself.
///
/// Unless marked [allocates], a member allocates nothing and does no I/O. `frame` is a frame on the
/// audio clock or kNow, and calls need not come in order of it. Channels and values are in range.
class FrontHalf {
public:
    /// It plays nothing until it has been given the settings below.
    FrontHalf(Link& link, double sampleRate, int effectGroups = 1);
    FrontHalf(const FrontHalf&) = delete;
    FrontHalf& operator=(const FrontHalf&) = delete;

    /// The frame that kNow stands for: the audio clock's, or during callAt() the one given there.
    Frame present() const noexcept {
        return callFrame_ ? *callFrame_ : link_.clock.load(std::memory_order_relaxed);
    }
    /// Runs a program's callback, so that what it sends for now takes effect at `frame`.
    void callAt(Frame frame, const auto& callback) noexcept {
        const std::optional<Frame> outer = std::exchange(callFrame_, frame);
        callback();
        callFrame_ = outer;
    }

    /// Takes the audio half's reports and retries what a full ring held back.
    void service() noexcept;
    /// Whether the next event might not fit the ring. Offline, render before sending more.
    bool congested() const noexcept { return !notes_.predicting() && voices_.congested(); }

    void send(Frame frame, const Event& event) noexcept;
    /// Lifts the pedals and releases every note, on one channel or on all (-1).
    void releaseAll(Frame frame, int channel = -1) noexcept;
    /// Fades every voice within a few milliseconds, on one channel or on all (-1).
    void silence(Frame frame, int channel = -1) noexcept;
    /// Returns all channels and the master controls to their first state. Sounding notes are released
    /// and ring out as they were.
    void resetChannels(Frame frame) noexcept;
    /// silence(), resetChannels(), and the effects fall silent.
    void reset(Frame frame) noexcept;
    /// Follows AudioHalf::rewind(): forgets every voice. The channels stay as they are.
    void rewind() noexcept;
    /// Follows AudioHalf::setSampleRate(). Notes that sound keep their pitch.
    void setSampleRate(double sampleRate) noexcept;

    /// False, changing nothing, if that bank of the stack has no such preset.
    bool selectProgram(int channel, int bankId, int bank, int program) noexcept;
    /// The bank of the next program change, whatever the style of bank selection. 128 holds the drums.
    void selectBank(int channel, int bank) noexcept;
    /// As the GS message for a rhythm part.
    void setDrums(int channel, bool drums) noexcept;
    /// The same from the next program change on.
    void expectDrums(int channel, bool drums) noexcept;
    /// The bank of the stack that it looks in first, when it next looks for the same program.
    void preferBank(int channel, int bankId) noexcept { channels_[channel].program.pinnedBankId = bankId; }
    /// As if that keyswitch of its preset had been played.
    void setKeyswitch(int channel, int key) noexcept { channels_[channel].currentHistory().lastSwitch = key; }
    /// It plays nothing until the next program change.
    void unsetProgram(int channel) noexcept;
    void setDrumPorts(int count) noexcept { controls_.setDrumPorts(count); }

    /// All that messages have set on it.
    const Channel& channel(int number) const noexcept { return channels_[number]; }
    void setPitchBendRange(Frame frame, int channel, Cents range) noexcept;
    /// What a SoundFont NRPN adds to a generator, in the generator's unit. False if it cannot be changed.
    bool setGeneratorOffset(Frame frame, int channel, banks::Gen generator, float offset) noexcept;

    Tunings& tunings() noexcept { return tunings_; }
    const Tunings& tunings() const noexcept { return tunings_; }
    /// Takes a change of a tuning to the notes that sound in it.
    void retune(Frame frame, const Tuning& tuning) noexcept { system_.retune(resolve(frame), tuning); }
    void startUntuned() noexcept { controls_.startUntuned(); }
    /// Takes a channel's choice of tuning to the notes that sound on it.
    void retune(Frame frame, int channel) noexcept { voices_.retune(resolve(frame), channel); }
    /// For new notes.
    void selectTuning(int channel, TuningChoice tuning) noexcept { channels_[channel].tuning = tuning; }
    /// Only reset() undoes changes made here. Notes on a channel that gets disabled can still be ended.
    ChannelModes& modes() noexcept { return modes_; }
    const ChannelModes& modes() const noexcept { return modes_; }

    /// A muted channel plays on unheard. While any channel is solo, so do those that are not. No reset
    /// changes either.
    void setMute(Frame frame, int channel, bool mute) noexcept;
    void setSolo(Frame frame, int channel, bool solo) noexcept;
    bool isMute(int channel) const noexcept { return mute_[channel]; }
    bool isSolo(int channel) const noexcept { return solo_[channel]; }

    void setGain(Frame frame, float gain) noexcept { outbox_.setGain(resolve(frame), gain); }
    const Effects& effects() const noexcept { return effects_; }
    /// As Effects::setUser().
    template <class Settings, class Field>
    void setEffect(Frame frame, Field Settings::* field, std::type_identity_t<Field> value,
                   std::type_identity_t<Field> usual, int group = kEveryGroup) noexcept {
        effects_.setUser(resolve(frame), group, field, value, usual);
    }
    void setSongEffects(Frame frame, bool obeyed) noexcept { effects_.setObeyed(resolve(frame), obeyed); }
    const Master& master() const noexcept { return system_.master(); }
    /// What messages had set for the whole mix.
    void restoreMix(const Master& master, const EffectMemory& effects) noexcept;
    /// For a channel that has just been reset.
    void restorePart(int channel, const Part& part) noexcept;
    void setStyle(int channel, BankSelect style) noexcept { channels_[channel].program.style = style; }
    void setNoteCut(NoteOptions::Cut cut) noexcept { notes_.options.cut = cut; }
    void setPortamentoTime(PortamentoTime mode) noexcept { notes_.options.portamentoTime = mode; }
    void setVelocityCurve(float curve) noexcept { notes_.options.velocityCurve = curve; }
    void setHalfPedal(bool on) noexcept { controls_.setHalfPedal(on); }
    /// Voices over the new limit fade out.
    void setPolyphony(Frame frame, int polyphony) noexcept {
        voices_.setPolyphony(resolve(frame), polyphony);
    }
    /// For new notes, on one channel or on all (-1).
    void setInterpolation(Interpolation interpolation, int channel = -1) noexcept;
    void setBankSelect(BankSelect style) noexcept { system_.setDefaultStyle(style); }
    void setMinNoteMs(int milliseconds) noexcept { voices_.setMinNoteMs(milliseconds); }
    /// Voices that have started and are not yet reported as finished.
    int activeVoices() const noexcept { return voices_.table().busy(); }

    // For a program that handles single voices.
    const VoiceTable& voices() const noexcept { return voices_.table(); }
    /// VoiceSlot::note of the next one.
    std::uint64_t nextNote() const noexcept { return voices_.nextNote(); }
    /// A note on any preset, whatever the channel's program. `bankId` is that of its bank, or 0.
    void playPreset(int channel, KeyStack::Stroke stroke, int bankId, const banks::Preset& preset) noexcept;
    // Both do nothing for a voice that has gone.
    void editVoice(VoiceHandle handle, const banks::VoiceEdit& edit) noexcept;
    void letGoVoice(VoiceHandle handle) noexcept;

    /// Puts a bank on top of the stack and returns its id, or 0 if the stack is full. With `reselect`
    /// every channel looks its program up again.
    int addBank(std::shared_ptr<const banks::Bank> bank, int offset, bool reselect) noexcept;
    /// Its notes ring out, and it is kept until takeUnusedBank() hands it over. False for an unknown id.
    bool removeBank(int id, bool reselect) noexcept;
    /// As removeBank() and addBank(), keeping the id, the offset and the place in the stack.
    bool replaceBank(int id, std::shared_ptr<const banks::Bank> bank) noexcept;
    /// Moves these banks to the top, the last one uppermost. Every channel looks its program up again, first
    /// in the bank that it prefers.
    void arrangeBanks(std::span<const int> ids) noexcept;
    bool setBankOffset(int id, int offset) noexcept { return banks_.setOffset(id, offset); }
    /// As LoadedBank::defaults, for new notes. The list must outlive their voices.
    void setBankDefaults(int id, const banks::ModulatorList* defaults) noexcept;
    /// The top of the stack comes last.
    std::span<const LoadedBank> banks() const noexcept { return banks_.banks(); }
    /// A removed bank that no voice reads any more, or null. Drop it outside the lock.
    std::shared_ptr<const banks::Bank> takeUnusedBank() noexcept;

    /// [allocates] From now on a note starts no voice, and instead names each sample it may play. A
    /// render reads only those, so wherever a choice depends on what sounds, all its outcomes must be named.
    void predict(SampleVisitor wanted) { notes_.predict(std::move(wanted)); }

    // For one who loads samples while it plays. Notes says more.
    void letNotesWait() noexcept { notes_.letNotesWait(); }
    void forEachAwaitedSample(const SampleVisitor& visit) const { notes_.forEachAwaitedSample(visit); }
    bool notesWait() const noexcept { return notes_.anyWait(); }
    void playWaitingNotes() noexcept { notes_.playWaiting(resolve(kNow)); }
    /// Visits the samples that the audio half may still read. False if there may be others.
    bool forEachSoundingSample(const SampleVisitor& visit) const;

    BeatSources& beat() noexcept { return notes_.beat(); }
    /// Null for none. It must outlive its use.
    void setObserver(Observer* observer) noexcept;

private:
    Frame resolve(Frame frame) const noexcept { return frame == kNow ? present() : frame; }
    void reselectPrograms(int bankId, bool all) noexcept;
    void followMutes(Frame frame) noexcept;

    Link& link_;
    std::optional<Frame> callFrame_;
    Observer* observer_ = nullptr;
    ChannelSet mute_;
    ChannelSet solo_;
    Channels channels_;
    ChannelModes modes_;
    Tunings tunings_;
    BankStack banks_;
    Outbox outbox_;
    Effects effects_;
    Voices voices_;
    Notes notes_;
    Controls controls_;
    Dispatcher dispatcher_;
    SystemMessages system_;
};

}  // namespace tutti::midi
