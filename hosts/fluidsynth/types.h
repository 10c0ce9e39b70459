// The handles, callbacks and numbers of FluidSynth's binary interface.
#pragma once

#include <cstddef>

struct FluidAudioDriver;
struct FluidCommands;
struct FluidEvent;
struct FluidFileRenderer;
struct FluidFont;
struct FluidLadspa;
struct FluidLoader;
struct FluidMidiDriver;
struct FluidMidiEvent;
struct FluidMod;
struct FluidPlayer;
struct FluidPreset;
struct FluidRouter;
struct FluidRule;
struct FluidSample;
struct FluidSequencer;
struct FluidServer;
struct FluidSettings;
struct FluidShell;
struct FluidSynth;
struct FluidVoice;

using FluidLogFunction = void (*)(int level, const char* message, void* data);
using FluidSettingVisitor = void (*)(void* data, const char* name, int type);
using FluidOptionVisitor = void (*)(void* data, const char* name, const char* option);
using FluidAudioFunction = int (*)(void* data, int frames, int effectCount, float** effects, int dryCount,
                                   float** dry);
using FluidMidiHandler = int (*)(void* data, FluidMidiEvent* event);
using FluidTickHandler = int (*)(void* data, int tick);
using FluidClient = void (*)(unsigned tick, FluidEvent* event, FluidSequencer* sequencer, void* data);
using FluidMapping = double (*)(const FluidMod* mod, int value, int range, int isFirstSource, void* data);
using FluidVoiceWatcher = void (*)(const FluidVoice* voice, int reason, void* data);

// A program's files.
using FluidOpen = void* (*)(const char* name);
using FluidRead = int (*)(void* bytes, long long size, void* stream);
using FluidSeek = int (*)(void* stream, long long offset, int origin);
using FluidTell = long long (*)(void* stream);
using FluidClose = int (*)(void* stream);

// Its loaders, fonts and presets.
using FluidLoad = FluidFont* (*)(FluidLoader * loader, const char* name);
using FluidEndLoader = void (*)(FluidLoader* loader);
using FluidFontName = const char* (*)(FluidFont * font);
using FluidFindPreset = FluidPreset* (*)(FluidFont * font, int bank, int program);
using FluidRewind = void (*)(FluidFont* font);
using FluidNextPreset = FluidPreset* (*)(FluidFont * font);
/// Not 0 if it cannot be done yet.
using FluidEndFont = int (*)(FluidFont* font);
using FluidPresetName = const char* (*)(FluidPreset * preset);
using FluidPresetNumber = int (*)(FluidPreset* preset);
using FluidStrike = int (*)(FluidPreset* preset, FluidSynth* synth, int channel, int key, int velocity);
using FluidEndPreset = void (*)(FluidPreset* preset);

namespace tutti::fluid {

inline constexpr int kOk = 0;
inline constexpr int kFailed = -1;
/// For a channel or a group of effects.
inline constexpr int kAll = -1;

enum LogLevel { kPanic, kError, kWarning, kInfo, kDebug, kLogLevels };
enum SettingType { kNoSetting = -1, kNumber, kInteger, kString, kNode };
enum PlayerStatus { kReady = 0, kPlaying = 1, kDone = 3 };
enum TempoKind { kMultiplier, kBpm, kMicrosecondsPerBeat };
/// Of a MIDI event, besides the status bytes.
enum MetaType { kText = 0x01, kLyric = 0x05, kTempo = 0x51 };
/// What to do about a modulator with the same route.
enum ModMode { kOverwrite, kAdd, kAppend };
enum VoiceNews { kVoiceReleased, kVoiceFinished };
/// Those that follow SoundFont's generators.
enum ExtraGenerator { kPitch = 59, kBalance, kCustomCutoff, kCustomResonance, kGenerators };

enum EventType {
    kNote,
    kNoteOn,
    kNoteOff,
    kAllSoundsOff,
    kAllNotesOff,
    kBankSelect,
    kProgramChange,
    kProgramSelect,
    kPitchBend,
    kBendRange,
    kModulation,
    kSustain,
    kControlChange,
    kPan,
    kVolume,
    kReverbAmount,
    kChorusAmount,
    kTimer,
    kChannelPressure,
    kKeyPressure,
    kSystemReset,
    kUnregistering,
    kScale,
};

}  // namespace tutti::fluid
