// All that the stand-in for libfluidsynth.so.3 exports: the functions of FluidSynth 2.6. Its reference says
// what each does, and docs/fluidsynth.md where this library differs. Programs keep compiling against
// FluidSynth's headers, so this one is not installed.
#pragma once

#include "hosts/fluidsynth/types.h"

#pragma GCC visibility push(default)
extern "C" {

// The log, the version and files, in log.cpp.
const char* fluid_version_str();
void fluid_version(int* major, int* minor, int* micro);
void fluid_free(void* memory);
FluidLogFunction fluid_set_log_function(int level, FluidLogFunction function, void* data);
void fluid_log_config();
void fluid_default_log_function(int level, const char* message, void* data);
int fluid_log(int level, const char* format, ...);
int fluid_is_midifile(const char* path);
int fluid_is_soundfont(const char* path);

// Settings, in setting_calls.cpp.
FluidSettings* new_fluid_settings();
void delete_fluid_settings(FluidSettings* settings);
int fluid_settings_get_type(FluidSettings* settings, const char* name);
int fluid_settings_get_hints(FluidSettings* settings, const char* name, int* hints);
int fluid_settings_is_realtime(FluidSettings* settings, const char* name);
void fluid_settings_foreach(FluidSettings* settings, void* data, FluidSettingVisitor visit);
int fluid_settings_setint(FluidSettings* settings, const char* name, int value);
int fluid_settings_getint(FluidSettings* settings, const char* name, int* value);
int fluid_settings_getint_default(FluidSettings* settings, const char* name, int* value);
int fluid_settings_getint_range(FluidSettings* settings, const char* name, int* minimum, int* maximum);
int fluid_settings_setnum(FluidSettings* settings, const char* name, double value);
int fluid_settings_getnum(FluidSettings* settings, const char* name, double* value);
int fluid_settings_getnum_default(FluidSettings* settings, const char* name, double* value);
int fluid_settings_getnum_range(FluidSettings* settings, const char* name, double* minimum, double* maximum);
int fluid_settings_setstr(FluidSettings* settings, const char* name, const char* text);
int fluid_settings_copystr(FluidSettings* settings, const char* name, char* text, int size);
int fluid_settings_dupstr(FluidSettings* settings, const char* name, char** text);
int fluid_settings_str_equal(FluidSettings* settings, const char* name, const char* text);
int fluid_settings_getstr_default(FluidSettings* settings, const char* name, const char** text);
void fluid_settings_foreach_option(FluidSettings* settings, const char* name, void* data,
                                   FluidOptionVisitor visit);
int fluid_settings_option_count(FluidSettings* settings, const char* name);
char* fluid_settings_option_concat(FluidSettings* settings, const char* name, const char* separator);

// The synthesizer, in synth.cpp.
FluidSynth* new_fluid_synth(FluidSettings* settings);
void delete_fluid_synth(FluidSynth* synth);
FluidSettings* fluid_synth_get_settings(FluidSynth* synth);
const char* fluid_synth_error(FluidSynth* synth);
double fluid_synth_get_cpu_load(FluidSynth* synth);
int fluid_synth_count_midi_channels(FluidSynth* synth);
int fluid_synth_count_audio_channels(FluidSynth* synth);
int fluid_synth_count_audio_groups(FluidSynth* synth);
int fluid_synth_count_effects_channels(FluidSynth* synth);
int fluid_synth_count_effects_groups(FluidSynth* synth);
int fluid_synth_get_internal_bufsize(FluidSynth* synth);
void fluid_synth_set_sample_rate(FluidSynth* synth, float rate);
void fluid_synth_set_gain(FluidSynth* synth, float gain);
float fluid_synth_get_gain(FluidSynth* synth);
int fluid_synth_set_polyphony(FluidSynth* synth, int voices);
int fluid_synth_get_polyphony(FluidSynth* synth);
int fluid_synth_get_active_voice_count(FluidSynth* synth);
int fluid_synth_set_interp_method(FluidSynth* synth, int channel, int order);
int fluid_synth_set_portamento_time_mode(FluidSynth* synth, int mode);
int fluid_synth_get_portamento_time_mode(FluidSynth* synth, int* mode);
int fluid_synth_set_custom_filter(FluidSynth* synth, int type, int flags);

// Channels, in channels.cpp.
int fluid_synth_noteon(FluidSynth* synth, int channel, int key, int velocity);
int fluid_synth_noteoff(FluidSynth* synth, int channel, int key);
int fluid_synth_cc(FluidSynth* synth, int channel, int number, int value);
int fluid_synth_get_cc(FluidSynth* synth, int channel, int number, int* value);
int fluid_synth_pitch_bend(FluidSynth* synth, int channel, int value);
int fluid_synth_get_pitch_bend(FluidSynth* synth, int channel, int* value);
int fluid_synth_pitch_wheel_sens(FluidSynth* synth, int channel, int semitones);
int fluid_synth_get_pitch_wheel_sens(FluidSynth* synth, int channel, int* semitones);
int fluid_synth_channel_pressure(FluidSynth* synth, int channel, int value);
int fluid_synth_key_pressure(FluidSynth* synth, int channel, int key, int value);
int fluid_synth_sysex(FluidSynth* synth, const char* data, int size, char* response, int* responseSize,
                      int* handled, int dryRun);
int fluid_synth_program_change(FluidSynth* synth, int channel, int program);
int fluid_synth_unset_program(FluidSynth* synth, int channel);
int fluid_synth_bank_select(FluidSynth* synth, int channel, int bank);
int fluid_synth_sfont_select(FluidSynth* synth, int channel, int fontId);
int fluid_synth_program_select(FluidSynth* synth, int channel, int fontId, int bank, int program);
int fluid_synth_program_select_by_sfont_name(FluidSynth* synth, int channel, const char* fontName, int bank,
                                             int program);
int fluid_synth_get_program(FluidSynth* synth, int channel, int* fontId, int* bank, int* program);
int fluid_synth_program_reset(FluidSynth* synth);
int fluid_synth_set_channel_type(FluidSynth* synth, int channel, int drums);
int fluid_synth_system_reset(FluidSynth* synth);
int fluid_synth_all_notes_off(FluidSynth* synth, int channel);
int fluid_synth_all_sounds_off(FluidSynth* synth, int channel);
int fluid_synth_set_gen(FluidSynth* synth, int channel, int generator, float offset);
float fluid_synth_get_gen(FluidSynth* synth, int channel, int generator);
int fluid_synth_reset_basic_channel(FluidSynth* synth, int channel);
int fluid_synth_set_basic_channel(FluidSynth* synth, int channel, int mode, int count);
int fluid_synth_get_basic_channel(FluidSynth* synth, int channel, int* first, int* mode, int* count);
int fluid_synth_set_legato_mode(FluidSynth* synth, int channel, int mode);
int fluid_synth_get_legato_mode(FluidSynth* synth, int channel, int* mode);
int fluid_synth_set_portamento_mode(FluidSynth* synth, int channel, int mode);
int fluid_synth_get_portamento_mode(FluidSynth* synth, int channel, int* mode);
int fluid_synth_set_breath_mode(FluidSynth* synth, int channel, int flags);
int fluid_synth_get_breath_mode(FluidSynth* synth, int channel, int* flags);

// Effects, in effects.cpp.
int fluid_synth_reverb_on(FluidSynth* synth, int group, int on);
int fluid_synth_chorus_on(FluidSynth* synth, int group, int on);
void fluid_synth_set_reverb_on(FluidSynth* synth, int on);
void fluid_synth_set_chorus_on(FluidSynth* synth, int on);
int fluid_synth_set_reverb(FluidSynth* synth, double roomSize, double damping, double width, double level);
int fluid_synth_set_chorus(FluidSynth* synth, int voices, double level, double speed, double depth,
                           int waveform);
int fluid_synth_set_reverb_roomsize(FluidSynth* synth, double value);
int fluid_synth_set_reverb_group_roomsize(FluidSynth* synth, int group, double value);
double fluid_synth_get_reverb_roomsize(FluidSynth* synth);
int fluid_synth_get_reverb_group_roomsize(FluidSynth* synth, int group, double* value);
int fluid_synth_set_reverb_damp(FluidSynth* synth, double value);
int fluid_synth_set_reverb_group_damp(FluidSynth* synth, int group, double value);
double fluid_synth_get_reverb_damp(FluidSynth* synth);
int fluid_synth_get_reverb_group_damp(FluidSynth* synth, int group, double* value);
int fluid_synth_set_reverb_width(FluidSynth* synth, double value);
int fluid_synth_set_reverb_group_width(FluidSynth* synth, int group, double value);
double fluid_synth_get_reverb_width(FluidSynth* synth);
int fluid_synth_get_reverb_group_width(FluidSynth* synth, int group, double* value);
int fluid_synth_set_reverb_level(FluidSynth* synth, double value);
int fluid_synth_set_reverb_group_level(FluidSynth* synth, int group, double value);
double fluid_synth_get_reverb_level(FluidSynth* synth);
int fluid_synth_get_reverb_group_level(FluidSynth* synth, int group, double* value);
int fluid_synth_set_chorus_nr(FluidSynth* synth, int value);
int fluid_synth_set_chorus_group_nr(FluidSynth* synth, int group, int value);
int fluid_synth_get_chorus_nr(FluidSynth* synth);
int fluid_synth_get_chorus_group_nr(FluidSynth* synth, int group, int* value);
int fluid_synth_set_chorus_level(FluidSynth* synth, double value);
int fluid_synth_set_chorus_group_level(FluidSynth* synth, int group, double value);
double fluid_synth_get_chorus_level(FluidSynth* synth);
int fluid_synth_get_chorus_group_level(FluidSynth* synth, int group, double* value);
int fluid_synth_set_chorus_speed(FluidSynth* synth, double value);
int fluid_synth_set_chorus_group_speed(FluidSynth* synth, int group, double value);
double fluid_synth_get_chorus_speed(FluidSynth* synth);
int fluid_synth_get_chorus_group_speed(FluidSynth* synth, int group, double* value);
int fluid_synth_set_chorus_depth(FluidSynth* synth, double value);
int fluid_synth_set_chorus_group_depth(FluidSynth* synth, int group, double value);
double fluid_synth_get_chorus_depth(FluidSynth* synth);
int fluid_synth_get_chorus_group_depth(FluidSynth* synth, int group, double* value);
int fluid_synth_set_chorus_type(FluidSynth* synth, int value);
int fluid_synth_set_chorus_group_type(FluidSynth* synth, int group, int value);
int fluid_synth_get_chorus_type(FluidSynth* synth);
int fluid_synth_get_chorus_group_type(FluidSynth* synth, int group, int* value);

// Tunings, in tunings.cpp.
int fluid_synth_activate_key_tuning(FluidSynth* synth, int bank, int program, const char* name,
                                    const double* cents, int retune);
int fluid_synth_activate_octave_tuning(FluidSynth* synth, int bank, int program, const char* name,
                                       const double* offsets, int retune);
int fluid_synth_tune_notes(FluidSynth* synth, int bank, int program, int count, const int* keys,
                           const double* cents, int retune);
int fluid_synth_activate_tuning(FluidSynth* synth, int channel, int bank, int program, int retune);
int fluid_synth_deactivate_tuning(FluidSynth* synth, int channel, int retune);
void fluid_synth_tuning_iteration_start(FluidSynth* synth);
int fluid_synth_tuning_iteration_next(FluidSynth* synth, int* bank, int* program);
int fluid_synth_tuning_dump(FluidSynth* synth, int bank, int program, char* name, int size, double* cents);

// Rendering, in rendering.cpp.
int fluid_synth_write_s16(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride);
int fluid_synth_write_s24(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride);
int fluid_synth_write_s32(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride);
int fluid_synth_write_float(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                            void* right, int rightOffset, int rightStride);
int fluid_synth_nwrite_float(FluidSynth* synth, int frames, float** left, float** right, float** effectsLeft,
                             float** effectsRight);
int fluid_synth_process(FluidSynth* synth, int frames, int effectCount, float** effects, int dryCount,
                        float** dry);

// A synthesizer's fonts, in font_calls.cpp.
void fluid_synth_add_sfloader(FluidSynth* synth, FluidLoader* loader);
int fluid_synth_sfload(FluidSynth* synth, const char* name, int reselect);
int fluid_synth_sfreload(FluidSynth* synth, int id);
int fluid_synth_sfunload(FluidSynth* synth, int id, int reselect);
int fluid_synth_add_sfont(FluidSynth* synth, FluidFont* font);
int fluid_synth_remove_sfont(FluidSynth* synth, FluidFont* font);
int fluid_synth_sfcount(FluidSynth* synth);
FluidFont* fluid_synth_get_sfont(FluidSynth* synth, unsigned place);
FluidFont* fluid_synth_get_sfont_by_id(FluidSynth* synth, int id);
FluidFont* fluid_synth_get_sfont_by_name(FluidSynth* synth, const char* name);
FluidPreset* fluid_synth_get_channel_preset(FluidSynth* synth, int channel);
int fluid_synth_set_bank_offset(FluidSynth* synth, int id, int offset);
int fluid_synth_get_bank_offset(FluidSynth* synth, int id);
int fluid_synth_pin_preset(FluidSynth* synth, int id, int bank, int program);
int fluid_synth_unpin_preset(FluidSynth* synth, int id, int bank, int program);
int fluid_synth_add_default_mod(FluidSynth* synth, const FluidMod* mod, int mode);
int fluid_synth_remove_default_mod(FluidSynth* synth, const FluidMod* mod);

// Loaders, fonts and presets, in fonts.cpp.
FluidLoader* new_fluid_sfloader(FluidLoad load, FluidEndLoader end);
FluidLoader* new_fluid_defsfloader(FluidSettings* settings);
void delete_fluid_sfloader(FluidLoader* loader);
int fluid_sfloader_set_callbacks(FluidLoader* loader, FluidOpen open, FluidRead read, FluidSeek seek,
                                 FluidTell tell, FluidClose close);
int fluid_sfloader_set_data(FluidLoader* loader, void* data);
void* fluid_sfloader_get_data(FluidLoader* loader);
FluidFont* new_fluid_sfont(FluidFontName name, FluidFindPreset find, FluidRewind rewind, FluidNextPreset next,
                           FluidEndFont end);
int delete_fluid_sfont(FluidFont* font);
int fluid_sfont_set_data(FluidFont* font, void* data);
void* fluid_sfont_get_data(FluidFont* font);
int fluid_sfont_get_id(FluidFont* font);
const char* fluid_sfont_get_name(FluidFont* font);
FluidPreset* fluid_sfont_get_preset(FluidFont* font, int bank, int program);
void fluid_sfont_iteration_start(FluidFont* font);
FluidPreset* fluid_sfont_iteration_next(FluidFont* font);
int fluid_sfont_get_default_mod(FluidFont* font, FluidMod** mods);
int fluid_sfont_set_default_mod(FluidFont* font, const FluidMod* mods, int count);
FluidPreset* new_fluid_preset(FluidFont* font, FluidPresetName name, FluidPresetNumber bank,
                              FluidPresetNumber program, FluidStrike strike, FluidEndPreset end);
void delete_fluid_preset(FluidPreset* preset);
int fluid_preset_set_data(FluidPreset* preset, void* data);
void* fluid_preset_get_data(FluidPreset* preset);
const char* fluid_preset_get_name(FluidPreset* preset);
int fluid_preset_get_banknum(FluidPreset* preset);
int fluid_preset_get_num(FluidPreset* preset);
FluidFont* fluid_preset_get_sfont(FluidPreset* preset);

// Samples, in samples.cpp.
FluidSample* new_fluid_sample();
void delete_fluid_sample(FluidSample* sample);
std::size_t fluid_sample_sizeof();
int fluid_sample_set_name(FluidSample* sample, const char* name);
int fluid_sample_set_sound_data(FluidSample* sample, short* words, char* lowBytes, unsigned length,
                                unsigned rate, short copy);
int fluid_sample_set_loop(FluidSample* sample, unsigned start, unsigned end);
int fluid_sample_set_pitch(FluidSample* sample, int rootKey, int cents);
int fluid_voice_optimize_sample(FluidSample* sample);

// Modulators, in modulators.cpp.
FluidMod* new_fluid_mod();
void delete_fluid_mod(FluidMod* mod);
std::size_t fluid_mod_sizeof();
void fluid_mod_clone(FluidMod* mod, const FluidMod* from);
void fluid_mod_set_source1(FluidMod* mod, int number, int flags);
void fluid_mod_set_source2(FluidMod* mod, int number, int flags);
void fluid_mod_set_dest(FluidMod* mod, int generator);
void fluid_mod_set_amount(FluidMod* mod, double amount);
void fluid_mod_set_transform(FluidMod* mod, int transform);
void fluid_mod_set_custom_mapping(FluidMod* mod, FluidMapping mapping, void* data);
int fluid_mod_get_source1(const FluidMod* mod);
int fluid_mod_get_flags1(const FluidMod* mod);
int fluid_mod_get_source2(const FluidMod* mod);
int fluid_mod_get_flags2(const FluidMod* mod);
int fluid_mod_get_dest(const FluidMod* mod);
double fluid_mod_get_amount(const FluidMod* mod);
int fluid_mod_get_transform(const FluidMod* mod);
int fluid_mod_test_identity(const FluidMod* one, const FluidMod* other);
int fluid_mod_has_source(const FluidMod* mod, int isController, int number);
int fluid_mod_has_dest(const FluidMod* mod, int generator);

// Voices, in voice_calls.cpp.
FluidVoice* fluid_synth_alloc_voice(FluidSynth* synth, FluidSample* sample, int channel, int key,
                                    int velocity);
void fluid_synth_start_voice(FluidSynth* synth, FluidVoice* voice);
int fluid_synth_start(FluidSynth* synth, unsigned id, FluidPreset* preset, int audioChannel, int channel,
                      int key, int velocity);
int fluid_synth_stop(FluidSynth* synth, unsigned id);
void fluid_synth_get_voicelist(FluidSynth* synth, FluidVoice** voices, int room, int id);
void fluid_voice_add_mod(FluidVoice* voice, FluidMod* mod, int mode);
float fluid_voice_gen_get(FluidVoice* voice, int generator);
void fluid_voice_gen_set(FluidVoice* voice, int generator, float value);
void fluid_voice_gen_incr(FluidVoice* voice, int generator, float step);
void fluid_voice_update_param(FluidVoice* voice, int generator);
void fluid_voice_set_callback(FluidVoice* voice, FluidVoiceWatcher watcher, void* data);
unsigned fluid_voice_get_id(const FluidVoice* voice);
int fluid_voice_get_channel(const FluidVoice* voice);
int fluid_voice_get_key(const FluidVoice* voice);
int fluid_voice_get_velocity(const FluidVoice* voice);
int fluid_voice_get_actual_key(const FluidVoice* voice);
int fluid_voice_get_actual_velocity(const FluidVoice* voice);
int fluid_voice_is_playing(const FluidVoice* voice);
int fluid_voice_is_on(const FluidVoice* voice);
int fluid_voice_is_sustained(const FluidVoice* voice);
int fluid_voice_is_sostenuto(const FluidVoice* voice);

// MIDI events, in midi_event.cpp.
FluidMidiEvent* new_fluid_midi_event();
void delete_fluid_midi_event(FluidMidiEvent* event);
int fluid_midi_event_get_type(const FluidMidiEvent* event);
int fluid_midi_event_set_type(FluidMidiEvent* event, int type);
int fluid_midi_event_get_channel(const FluidMidiEvent* event);
int fluid_midi_event_set_channel(FluidMidiEvent* event, int channel);
int fluid_midi_event_get_key(const FluidMidiEvent* event);
int fluid_midi_event_set_key(FluidMidiEvent* event, int key);
int fluid_midi_event_get_velocity(const FluidMidiEvent* event);
int fluid_midi_event_set_velocity(FluidMidiEvent* event, int velocity);
int fluid_midi_event_get_control(const FluidMidiEvent* event);
int fluid_midi_event_set_control(FluidMidiEvent* event, int control);
int fluid_midi_event_get_value(const FluidMidiEvent* event);
int fluid_midi_event_set_value(FluidMidiEvent* event, int value);
int fluid_midi_event_get_program(const FluidMidiEvent* event);
int fluid_midi_event_set_program(FluidMidiEvent* event, int program);
int fluid_midi_event_get_pitch(const FluidMidiEvent* event);
int fluid_midi_event_set_pitch(FluidMidiEvent* event, int pitch);
int fluid_midi_event_set_sysex(FluidMidiEvent* event, void* bytes, int size, int owned);
int fluid_midi_event_set_text(FluidMidiEvent* event, void* bytes, int size, int owned);
int fluid_midi_event_get_text(FluidMidiEvent* event, void** bytes, int* size);
int fluid_midi_event_set_lyrics(FluidMidiEvent* event, void* bytes, int size, int owned);
int fluid_midi_event_get_lyrics(FluidMidiEvent* event, void** bytes, int* size);
int fluid_synth_handle_midi_event(void* data, FluidMidiEvent* event);
int fluid_midi_dump_prerouter(void* router, FluidMidiEvent* event);
int fluid_midi_dump_postrouter(void* synth, FluidMidiEvent* event);

// Routers, in router.cpp.
FluidRouter* new_fluid_midi_router(FluidSettings* settings, FluidMidiHandler handler, void* data);
void delete_fluid_midi_router(FluidRouter* router);
int fluid_midi_router_set_default_rules(FluidRouter* router);
int fluid_midi_router_clear_rules(FluidRouter* router);
int fluid_midi_router_add_rule(FluidRouter* router, FluidRule* rule, int type);
int fluid_midi_router_handle_midi_event(void* data, FluidMidiEvent* event);
FluidRule* new_fluid_midi_router_rule();
void delete_fluid_midi_router_rule(FluidRule* rule);
void fluid_midi_router_rule_set_chan(FluidRule* rule, int minimum, int maximum, float multiply, int add);
void fluid_midi_router_rule_set_param1(FluidRule* rule, int minimum, int maximum, float multiply, int add);
void fluid_midi_router_rule_set_param2(FluidRule* rule, int minimum, int maximum, float multiply, int add);

// Players, in player_calls.cpp.
FluidPlayer* new_fluid_player(FluidSynth* synth);
void delete_fluid_player(FluidPlayer* player);
int fluid_player_add(FluidPlayer* player, const char* path);
int fluid_player_add_mem(FluidPlayer* player, const void* bytes, std::size_t size);
int fluid_player_play(FluidPlayer* player);
int fluid_player_stop(FluidPlayer* player);
int fluid_player_join(FluidPlayer* player);
int fluid_player_seek(FluidPlayer* player, int tick);
int fluid_player_set_loop(FluidPlayer* player, int count);
int fluid_player_set_tempo(FluidPlayer* player, int kind, double tempo);
int fluid_player_set_midi_tempo(FluidPlayer* player, int microsecondsPerBeat);
int fluid_player_set_bpm(FluidPlayer* player, int bpm);
int fluid_player_set_playback_callback(FluidPlayer* player, FluidMidiHandler handler, void* data);
int fluid_player_set_tick_callback(FluidPlayer* player, FluidTickHandler handler, void* data);
int fluid_player_get_status(FluidPlayer* player);
int fluid_player_get_current_tick(FluidPlayer* player);
int fluid_player_get_total_ticks(FluidPlayer* player);
int fluid_player_get_division(FluidPlayer* player);
int fluid_player_get_bpm(FluidPlayer* player);
int fluid_player_get_midi_tempo(FluidPlayer* player);

// The sequencer's events, in event.cpp.
FluidEvent* new_fluid_event();
void delete_fluid_event(FluidEvent* event);
void fluid_event_set_source(FluidEvent* event, short client);
void fluid_event_set_dest(FluidEvent* event, short client);
void fluid_event_timer(FluidEvent* event, void* data);
void fluid_event_note(FluidEvent* event, int channel, short key, short velocity, unsigned duration);
void fluid_event_noteon(FluidEvent* event, int channel, short key, short velocity);
void fluid_event_noteoff(FluidEvent* event, int channel, short key);
void fluid_event_all_sounds_off(FluidEvent* event, int channel);
void fluid_event_all_notes_off(FluidEvent* event, int channel);
void fluid_event_bank_select(FluidEvent* event, int channel, short bank);
void fluid_event_program_change(FluidEvent* event, int channel, int program);
void fluid_event_program_select(FluidEvent* event, int channel, unsigned fontId, short bank, short program);
void fluid_event_control_change(FluidEvent* event, int channel, short number, int value);
void fluid_event_pitch_bend(FluidEvent* event, int channel, int value);
void fluid_event_pitch_wheelsens(FluidEvent* event, int channel, int semitones);
void fluid_event_modulation(FluidEvent* event, int channel, int value);
void fluid_event_sustain(FluidEvent* event, int channel, int value);
void fluid_event_pan(FluidEvent* event, int channel, int value);
void fluid_event_volume(FluidEvent* event, int channel, int value);
void fluid_event_reverb_send(FluidEvent* event, int channel, int value);
void fluid_event_chorus_send(FluidEvent* event, int channel, int value);
void fluid_event_channel_pressure(FluidEvent* event, int channel, int value);
void fluid_event_key_pressure(FluidEvent* event, int channel, short key, int value);
void fluid_event_system_reset(FluidEvent* event);
void fluid_event_unregistering(FluidEvent* event);
void fluid_event_scale(FluidEvent* event, double ticksPerSecond);
int fluid_event_from_midi_event(FluidEvent* event, const FluidMidiEvent* from);
int fluid_event_get_type(FluidEvent* event);
short fluid_event_get_source(FluidEvent* event);
short fluid_event_get_dest(FluidEvent* event);
int fluid_event_get_channel(FluidEvent* event);
short fluid_event_get_key(FluidEvent* event);
short fluid_event_get_velocity(FluidEvent* event);
short fluid_event_get_control(FluidEvent* event);
int fluid_event_get_value(FluidEvent* event);
int fluid_event_get_program(FluidEvent* event);
void* fluid_event_get_data(FluidEvent* event);
unsigned fluid_event_get_duration(FluidEvent* event);
short fluid_event_get_bank(FluidEvent* event);
int fluid_event_get_pitch(FluidEvent* event);
double fluid_event_get_scale(FluidEvent* event);
unsigned fluid_event_get_sfont_id(FluidEvent* event);

// Sequencers, in sequencer_calls.cpp.
FluidSequencer* new_fluid_sequencer();
FluidSequencer* new_fluid_sequencer2(int usesSystemTimer);
void delete_fluid_sequencer(FluidSequencer* sequencer);
int fluid_sequencer_get_use_system_timer(FluidSequencer* sequencer);
short fluid_sequencer_register_client(FluidSequencer* sequencer, const char* name, FluidClient callback,
                                      void* data);
short fluid_sequencer_register_fluidsynth(FluidSequencer* sequencer, FluidSynth* synth);
void fluid_sequencer_unregister_client(FluidSequencer* sequencer, short id);
int fluid_sequencer_count_clients(FluidSequencer* sequencer);
short fluid_sequencer_get_client_id(FluidSequencer* sequencer, int place);
const char* fluid_sequencer_get_client_name(FluidSequencer* sequencer, short id);
int fluid_sequencer_client_is_dest(FluidSequencer* sequencer, short id);
void fluid_sequencer_process(FluidSequencer* sequencer, unsigned milliseconds);
void fluid_sequencer_send_now(FluidSequencer* sequencer, FluidEvent* event);
int fluid_sequencer_send_at(FluidSequencer* sequencer, FluidEvent* event, unsigned tick, int absolute);
int fluid_sequencer_add_midi_event_to_buffer(void* data, FluidMidiEvent* from);
void fluid_sequencer_remove_events(FluidSequencer* sequencer, short source, short destination, int type);
unsigned fluid_sequencer_get_tick(FluidSequencer* sequencer);
void fluid_sequencer_set_time_scale(FluidSequencer* sequencer, double ticksPerSecond);
double fluid_sequencer_get_time_scale(FluidSequencer* sequencer);

// Drivers, in drivers.cpp.
int fluid_audio_driver_register(const char** names);
FluidAudioDriver* new_fluid_audio_driver(FluidSettings* settings, FluidSynth* synth);
FluidAudioDriver* new_fluid_audio_driver2(FluidSettings* settings, FluidAudioFunction function, void* data);
void delete_fluid_audio_driver(FluidAudioDriver* driver);
FluidMidiDriver* new_fluid_midi_driver(FluidSettings* settings, FluidMidiHandler handler, void* data);
void delete_fluid_midi_driver(FluidMidiDriver* driver);

// The file renderer, in file_renderer.cpp.
FluidFileRenderer* new_fluid_file_renderer(FluidSynth* synth);
void delete_fluid_file_renderer(FluidFileRenderer* renderer);
int fluid_file_renderer_process_block(FluidFileRenderer* renderer);
int fluid_file_set_encoding_quality(FluidFileRenderer* renderer, double quality);

// Commands, in commands.cpp.
int fluid_get_stdin();
int fluid_get_stdout();
char* fluid_get_userconf(char* text, int size);
char* fluid_get_sysconf(char* text, int size);
FluidCommands* new_fluid_cmd_handler(FluidSynth* synth, FluidRouter* router);
FluidCommands* new_fluid_cmd_handler2(FluidSettings* settings, FluidSynth* synth, FluidRouter* router,
                                      FluidPlayer* player);
void delete_fluid_cmd_handler(FluidCommands* handler);
int fluid_command(FluidCommands* handler, const char* line, int output);
int fluid_source(FluidCommands* handler, const char* path);
FluidShell* new_fluid_shell(FluidSettings* settings, FluidCommands* handler, int input, int output,
                            int inThread);
void delete_fluid_shell(FluidShell* shell);
void fluid_usershell(FluidSettings* settings, FluidCommands* handler);
FluidServer* new_fluid_server(FluidSettings* settings, FluidSynth* synth, FluidRouter* router);
FluidServer* new_fluid_server2(FluidSettings* settings, FluidSynth* synth, FluidRouter* router,
                               FluidPlayer* player);
void delete_fluid_server(FluidServer* server);
int fluid_server_join(FluidServer* server);

// LADSPA, in ladspa.cpp.
FluidLadspa* fluid_synth_get_ladspa_fx(FluidSynth* synth);
int fluid_ladspa_is_active(FluidLadspa* unit);
int fluid_ladspa_activate(FluidLadspa* unit);
int fluid_ladspa_deactivate(FluidLadspa* unit);
int fluid_ladspa_reset(FluidLadspa* unit);
int fluid_ladspa_check(FluidLadspa* unit, char* error, int size);
int fluid_ladspa_host_port_exists(FluidLadspa* unit, const char* name);
int fluid_ladspa_add_buffer(FluidLadspa* unit, const char* name);
int fluid_ladspa_buffer_exists(FluidLadspa* unit, const char* name);
int fluid_ladspa_add_effect(FluidLadspa* unit, const char* name, const char* library, const char* plugin);
int fluid_ladspa_effect_can_mix(FluidLadspa* unit, const char* name);
int fluid_ladspa_effect_set_mix(FluidLadspa* unit, const char* name, int mix, float gain);
int fluid_ladspa_effect_port_exists(FluidLadspa* unit, const char* name, const char* port);
int fluid_ladspa_effect_set_control(FluidLadspa* unit, const char* name, const char* port, float value);
int fluid_ladspa_effect_link(FluidLadspa* unit, const char* name, const char* port, const char* target);
}
#pragma GCC visibility pop
