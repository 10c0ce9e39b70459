// All that the stand-in for libfluidsynth.so.3 exports. Programs keep compiling against FluidSynth's
// headers, so this one is not installed. docs/fluidsynth.md lists where the behaviour differs.
//
// Unless noted, an int result is 0 for success and -1 for failure.
#pragma once

#include <tutti/tutti.h>

#include <cstddef>

struct FluidSettings;
struct FluidSynth;
struct FluidFont;
struct FluidLoader;
struct FluidPlayer;
using FluidPreset = const tutti_preset;

namespace tutti::fluid {

inline constexpr int kOk = 0;
inline constexpr int kFailed = -1;
enum LogLevel { kPanic, kError, kWarning, kInfo, kDebug, kLogLevels };
enum PlayerStatus { kReady = 0, kPlaying = 1, kDone = 3 };
enum TempoKind { kMultiplier, kBpm, kMicrosecondsPerBeat };

}  // namespace tutti::fluid

#pragma GCC visibility push(default)
extern "C" {

using FluidLogFunction = void (*)(int level, const char* message, void* data);

void fluid_version(int* major, int* minor, int* micro);
const char* fluid_version_str();
/// Returns the function that it replaces. Null silences the level.
FluidLogFunction fluid_set_log_function(int level, FluidLogFunction function, void* data);
void fluid_default_log_function(int level, const char* message, void* data);
/// 1 or 0.
int fluid_is_midifile(const char* path);
int fluid_is_soundfont(const char* path);

FluidSettings* new_fluid_settings();
void delete_fluid_settings(FluidSettings* settings);
int fluid_settings_setint(FluidSettings* settings, const char* name, int value);
int fluid_settings_setnum(FluidSettings* settings, const char* name, double value);
int fluid_settings_setstr(FluidSettings* settings, const char* name, const char* text);
int fluid_settings_getint(FluidSettings* settings, const char* name, int* value);
int fluid_settings_getnum(FluidSettings* settings, const char* name, double* value);
int fluid_settings_copystr(FluidSettings* settings, const char* name, char* text, int size);
/// The copy is from malloc().
int fluid_settings_dupstr(FluidSettings* settings, const char* name, char** text);

FluidSynth* new_fluid_synth(FluidSettings* settings);
void delete_fluid_synth(FluidSynth* synth);
FluidSettings* fluid_synth_get_settings(FluidSynth* synth);
int fluid_synth_count_midi_channels(FluidSynth* synth);
void fluid_synth_set_sample_rate(FluidSynth* synth, float rate);
void fluid_synth_set_gain(FluidSynth* synth, float gain);
float fluid_synth_get_gain(FluidSynth* synth);
int fluid_synth_set_polyphony(FluidSynth* synth, int voices);
int fluid_synth_get_polyphony(FluidSynth* synth);
int fluid_synth_get_active_voice_count(FluidSynth* synth);

/// `group` is 0, or -1 for all.
int fluid_synth_reverb_on(FluidSynth* synth, int group, int on);
int fluid_synth_chorus_on(FluidSynth* synth, int group, int on);
void fluid_synth_set_reverb_on(FluidSynth* synth, int on);
void fluid_synth_set_chorus_on(FluidSynth* synth, int on);
int fluid_synth_set_reverb(FluidSynth* synth, double roomSize, double damping, double width, double level);
int fluid_synth_set_chorus(FluidSynth* synth, int voices, double level, double speed, double depth,
                           int waveform);

int fluid_synth_noteon(FluidSynth* synth, int channel, int key, int velocity);
int fluid_synth_noteoff(FluidSynth* synth, int channel, int key);
int fluid_synth_cc(FluidSynth* synth, int channel, int number, int value);
int fluid_synth_get_cc(FluidSynth* synth, int channel, int number, int* value);
int fluid_synth_pitch_bend(FluidSynth* synth, int channel, int value);
int fluid_synth_channel_pressure(FluidSynth* synth, int channel, int value);
int fluid_synth_key_pressure(FluidSynth* synth, int channel, int key, int value);
/// `data` is what lies between F0 and F7.
int fluid_synth_sysex(FluidSynth* synth, const char* data, int size, char* response, int* responseSize,
                      int* handled, int dryRun);
int fluid_synth_program_change(FluidSynth* synth, int channel, int program);
int fluid_synth_program_select(FluidSynth* synth, int channel, int fontId, int bank, int program);
int fluid_synth_get_program(FluidSynth* synth, int channel, int* fontId, int* bank, int* program);
int fluid_synth_program_reset(FluidSynth* synth);
int fluid_synth_system_reset(FluidSynth* synth);
/// Channel -1 is all.
int fluid_synth_all_notes_off(FluidSynth* synth, int channel);
int fluid_synth_all_sounds_off(FluidSynth* synth, int channel);

/// Offsets and strides count samples.
int fluid_synth_write_s16(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride);
int fluid_synth_write_float(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                            void* right, int rightOffset, int rightStride);

/// How a program supplies a font that is not a file. They work as fopen() and its kin do, except that
/// `read` gives all `size` bytes or fails.
using FluidOpen = void* (*)(const char* name);
using FluidRead = int (*)(void* to, long long size, void* stream);
using FluidSeek = int (*)(void* stream, long long offset, int origin);
using FluidTell = long long (*)(void* stream);
using FluidClose = int (*)(void* stream);

FluidLoader* new_fluid_defsfloader(FluidSettings* settings);
int fluid_sfloader_set_callbacks(FluidLoader* loader, FluidOpen open, FluidRead read, FluidSeek seek,
                                 FluidTell tell, FluidClose close);
/// The synthesizer takes it over, and asks it before earlier loaders and before the file system.
void fluid_synth_add_sfloader(FluidSynth* synth, FluidLoader* loader);

/// Returns the font's id.
int fluid_synth_sfload(FluidSynth* synth, const char* path, int reselect);
int fluid_synth_sfunload(FluidSynth* synth, int fontId, int reselect);
int fluid_synth_sfcount(FluidSynth* synth);
/// Counts from the top of the stack.
FluidFont* fluid_synth_get_sfont(FluidSynth* synth, unsigned index);
FluidFont* fluid_synth_get_sfont_by_id(FluidSynth* synth, int fontId);
int fluid_sfont_get_id(FluidFont* font);
const char* fluid_sfont_get_name(FluidFont* font);
FluidPreset* fluid_sfont_get_preset(FluidFont* font, int bank, int program);
void fluid_sfont_iteration_start(FluidFont* font);
FluidPreset* fluid_sfont_iteration_next(FluidFont* font);
const char* fluid_preset_get_name(FluidPreset* preset);
int fluid_preset_get_banknum(FluidPreset* preset);
int fluid_preset_get_num(FluidPreset* preset);

FluidPlayer* new_fluid_player(FluidSynth* synth);
void delete_fluid_player(FluidPlayer* player);
int fluid_player_add(FluidPlayer* player, const char* path);
int fluid_player_add_mem(FluidPlayer* player, const void* bytes, std::size_t size);
int fluid_player_play(FluidPlayer* player);
/// Keeps the position.
int fluid_player_stop(FluidPlayer* player);
/// Waits while another thread renders the playlist to its end.
int fluid_player_join(FluidPlayer* player);
int fluid_player_seek(FluidPlayer* player, int tick);
int fluid_player_set_loop(FluidPlayer* player, int count);
/// `kind` is a TempoKind.
int fluid_player_set_tempo(FluidPlayer* player, int kind, double tempo);
/// A PlayerStatus.
int fluid_player_get_status(FluidPlayer* player);
int fluid_player_get_current_tick(FluidPlayer* player);
int fluid_player_get_total_ticks(FluidPlayer* player);
int fluid_player_get_bpm(FluidPlayer* player);
}
#pragma GCC visibility pop
