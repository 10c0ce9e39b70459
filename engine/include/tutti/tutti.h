/// Tutti, a SoundFont synthesizer: the C99 interface. MIT licence.
///
/// Each function is tagged with who may call it:
///
///   [any]      Any thread, at any time. Real-time safe: it does not allocate, free, lock or do I/O.
///   [loader]   Any thread. It may allocate and read files, and never holds up a synthesizer.
///   [render]   One thread at a time. Real-time safe unless the mode is TUTTI_OFFLINE.
///   [event]    Any thread; it takes a short lock. In TUTTI_SINGLE_CALLER mode it is real-time safe.
///   [control]  As [event], but it allocates, frees or can take long, so it is never real-time safe.
///
/// In TUTTI_SINGLE_CALLER mode, [render], [event] and [control] calls on one synthesizer may not
/// overlap. Nothing may overlap the call that ends a handle. The library has no global state.
///
/// A synthesizer's callbacks run under its lock, on the thread that feeds its player or that made the
/// call which they follow from. They may make [event] calls on it, which then never wait.
///
/// Structures grow only at their end. Those that the library owns are reached by pointer. For those
/// that it fills, pass `sizeof` yours: it writes no more, and zeroes what it does not know.
#ifndef TUTTI_TUTTI_H
#define TUTTI_TUTTI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/// [any] The library's version, as "major.minor.patch".
const char* tutti_version(void);

// Errors ----------------------------------------------------------------------------------------------

/// TUTTI_OK or a negative code. A call that fails changes nothing.
typedef int32_t tutti_status;
enum {
    TUTTI_OK = 0,
    /// A null pointer, or a number out of range.
    TUTTI_ERROR_ARGUMENT = -1,
    /// No such parameter, bank or preset.
    TUTTI_ERROR_NOT_FOUND = -2,
    /// A value that the parameter cannot take, or cannot take while running.
    TUTTI_ERROR_SETTING = -3,
    /// A bank or a song that cannot be read.
    TUTTI_ERROR_FILE = -4,
    /// No room for another bank, or for another note until more has been rendered.
    TUTTI_ERROR_FULL = -5,
    /// Not possible at this moment, or in this build.
    TUTTI_ERROR_UNAVAILABLE = -6,
    /// Out of memory or threads.
    TUTTI_ERROR_SYSTEM = -7,
    /// A file that cannot be written.
    TUTTI_ERROR_WRITE = -8,
    /// A job would last longer than its max_length.
    TUTTI_ERROR_TOO_LONG = -9,
    /// A job's progress callback returned false.
    TUTTI_ERROR_CANCELLED = -10
};

/// Calls that have more to say than a code take one of these, or null. Its size never changes.
typedef struct tutti_error {
    tutti_status status;
    /// One line that names the file or parameter and the cause. Empty on success.
    char message[1020];
} tutti_error;

/// [any] What a code means, in a few words. Never null.
const char* tutti_status_text(tutti_status status);

// Parameters ------------------------------------------------------------------------------------------

/// All but text are also numbers: a bool is 0 or 1, and a choice is its index.
enum { TUTTI_BOOL = 0, TUTTI_INT = 1, TUTTI_FLOAT = 2, TUTTI_CHOICE = 3, TUTTI_TEXT = 4 };

/// Lasts as long as the library is loaded. No string is null.
typedef struct tutti_parameter {
    /// Such as "synth.gain". Names are stable between versions; indices are not.
    const char* name;
    const char* label;
    const char* description;
    const char* unit;
    /// The names of a choice's values, followed by null. For other types, only the null.
    const char* const* choices;
    double minimum;
    double maximum;
    double initial;
    int32_t type;
    /// Whether a fader should spread over the range by ratios.
    bool logarithmic;
    /// Whether tutti_synth_set() can change it.
    bool live;
} tutti_parameter;

/// [any] Counts from 0. Null past the last.
const tutti_parameter* tutti_parameter_at(size_t index);
/// [any] Null if there is none.
const tutti_parameter* tutti_parameter_find(const char* name);

/// A value for each parameter, to create synthesizers from. Setting may not overlap another use.
typedef struct tutti_settings tutti_settings;

/// [loader] All defaults. Null if memory has run out.
tutti_settings* tutti_settings_create(void);
/// [loader] Accepts null.
void tutti_settings_destroy(tutti_settings* settings);
/// [loader] A value out of range is refused.
tutti_status tutti_settings_set(tutti_settings* settings, const char* name, double value, tutti_error* error);
/// [loader] Any parameter, written as on the command line: "0.5", "off", "sinc".
tutti_status tutti_settings_set_text(tutti_settings* settings, const char* name, const char* text,
                                     tutti_error* error);
/// [loader] Any parameter but text.
tutti_status tutti_settings_get(const tutti_settings* settings, const char* name, double* value);

// Banks -----------------------------------------------------------------------------------------------

/// An SF2, SF3, DLS or SFZ bank, wholly in memory and immutable. Any number of synthesizers can share it.
typedef struct tutti_bank tutti_bank;

/// It and all it points to last until the handle is released. Names are printable UTF-8.
typedef struct tutti_bank_info {
    /// The path, or the name given with the bytes.
    const char* source;
    const char* title;
    /// What was repaired or disabled, one line each, followed by null.
    const char* const* warnings;
    size_t presets;
} tutti_bank_info;

typedef struct tutti_preset {
    const char* name;
    /// Drum kits are in bank 128.
    int32_t bank;
    int32_t program;
} tutti_preset;

/// [loader] Null on failure.
tutti_bank* tutti_bank_open(const char* path, tutti_error* error);
/// [loader] The bank named by synth.default-soundfont, or else the system's General MIDI bank.
/// `settings` may be null.
tutti_bank* tutti_bank_open_default(const tutti_settings* settings, tutti_error* error);
/// [loader] The bytes are not needed afterwards. `name` stands for them in messages, and may be null. An SFZ
/// looks for the files that it names beside `name`.
tutti_bank* tutti_bank_from_memory(const void* bytes, size_t size, const char* name, tutti_error* error);
/// [loader] Ends the handle. The bank lives on while a synthesizer has it. Accepts null.
void tutti_bank_release(tutti_bank* bank);
/// [any] Null for null.
const tutti_bank_info* tutti_bank_get_info(const tutti_bank* bank);
/// [any] Counts from 0, by bank and program. Null past the last. Lasts until the handle is released.
const tutti_preset* tutti_bank_preset_at(const tutti_bank* bank, size_t index);

// Songs -----------------------------------------------------------------------------------------------

/// A MIDI, karaoke, RMI or XMF file, immutable. Any number of synthesizers can share it. The bank inside an
/// RMI or XMF file lies on top of the stack while its song plays.
typedef struct tutti_song tutti_song;

/// It and all it points to last until the handle is released.
typedef struct tutti_song_info {
    /// The path, or the name given with the bytes.
    const char* source;
    /// What was repaired, one line each, followed by null.
    const char* const* warnings;
    /// The length, up to the last end of track.
    double seconds;
    int64_t ticks;
    double ticks_per_beat;
    /// Ports of sixteen channels, up to the last that has a note. At least 1.
    int32_t ports;
    /// Whether it has a bank inside it.
    bool has_bank;
} tutti_song_info;

/// [loader] Null on failure.
tutti_song* tutti_song_open(const char* path, tutti_error* error);
/// [loader] The bytes are not needed afterwards. `name` stands for them in messages, and may be null.
tutti_song* tutti_song_from_memory(const void* bytes, size_t size, const char* name, tutti_error* error);
/// [loader] Ends the handle. The song lives on while a playlist has it. Accepts null.
void tutti_song_release(tutti_song* song);
/// [any] Null for null.
const tutti_song_info* tutti_song_get_info(const tutti_song* song);

// Jobs ------------------------------------------------------------------------------------------------
//
// A whole song or an excerpt, as `tutti render` makes it, without a synthesizer of your own. `size` is that
// of your tutti_job. Any number of jobs can share their song, banks and settings.

typedef struct tutti_stacked_bank {
    const tutti_bank* bank;
    /// As for tutti_synth_add_bank().
    int32_t offset;
} tutti_stacked_bank;

/// Zero it first: 0 and null are the defaults. Times are in seconds.
typedef struct tutti_job {
    const tutti_song* song;
    /// The top of the stack comes last.
    const tutti_stacked_bank* banks;
    size_t bank_count;
    /// It renders on one thread unless synth.cpu-cores names more.
    const tutti_settings* settings;

    // The rest up to the callbacks are the options of `tutti render` that have these names.
    double start;
    double duration;
    double fade;
    double max_length;
    /// In LUFS.
    double loudness;
    int32_t loops;
    /// Whether `duration` counts.
    bool has_duration;
    bool no_tail;
    bool allow_long;
    bool stems;
    bool mono;
    bool normalize;
    bool labels;

    /// Called often, on the caller's thread, with the share that is done. False cancels the call.
    bool (*progress)(void* user, double share);
    /// For what shows only in rendering, once that is over. The song and the banks have their own warnings.
    void (*warn)(void* user, const char* line);
    void* user;
} tutti_job;

/// A job's samples, which are those of a file of floats. Calls on one stream may not overlap.
typedef struct tutti_stream tutti_stream;

/// It and all it points to last until the stream is closed.
typedef struct tutti_stream_info {
    /// Without the tail, whose length shows only as it is rendered.
    int64_t frames;
    /// 1, or for stems one for each channel that has notes.
    size_t outputs;
    /// The channel of each stem, or null.
    const int32_t* channels;
} tutti_stream_info;

/// [loader] Of the job, only the callbacks and `user` are needed afterwards. To set a level, it renders the
/// job once here. Null on failure.
tutti_stream* tutti_job_open(const tutti_job* job, size_t size, tutti_error* error);
/// [loader] Accepts null.
void tutti_stream_close(tutti_stream* stream);
/// [any] Null for null.
const tutti_stream_info* tutti_stream_get_info(const tutti_stream* stream);
/// [loader] Fills a buffer for each output: `frames` floats for mono, and otherwise twice as many,
/// interleaved. Returns the frames, which are fewer only at the end, or a negative tutti_status, after which
/// it gives no more.
int64_t tutti_stream_read(tutti_stream* stream, float* const* buffers, size_t frames, tutti_error* error);

typedef struct tutti_summary {
    int64_t frames;
    double seconds;
    /// Of the mix before limiting, with full scale at 1.
    float peak;
} tutti_summary;

/// [loader] Writes the file, or those of its stems and labels, as the audio.file settings and the extension
/// say. None is replaced unless all are complete. `summary` may be null.
tutti_status tutti_job_write(const tutti_job* job, size_t size, const char* path, tutti_summary* summary,
                             size_t summary_size, tutti_error* error);

/// Frames count from the first of the job's sound.
typedef struct tutti_note {
    int64_t onset;
    /// When its key goes up, and when no pedal holds it either.
    int64_t release;
    int64_t end;
    int32_t key;
    int32_t velocity;
    int32_t channel;
    int32_t program;
    bool drum;
} tutti_note;

/// [loader] Gives `receiver` the job's `user` and each note, in order of onset. It needs no bank.
tutti_status tutti_job_list_notes(const tutti_job* job, size_t size,
                                  void (*receiver)(void* user, const tutti_note* note), tutti_error* error);
/// [loader] Plans a batch. `inputs` are songs and folders, followed by null. `receiver` gets the job's
/// `user`, each song, its output below `folder`, and whether all files that the job would write for it are
/// there. The job needs no song and no bank.
tutti_status tutti_job_find_songs(
    const tutti_job* job, size_t size, const char* const* inputs, const char* folder,
    void (*receiver)(void* user, const char* song, const char* output, bool written), tutti_error* error);

// The synthesizer -------------------------------------------------------------------------------------

typedef struct tutti_synth tutti_synth;

/// Who asks for the sound.
typedef int32_t tutti_mode;
enum {
    /// A program that pulls it at its own pace, in buffers of any size. Rendering takes the lock and
    /// feeds the player. Events may be sent far ahead and in any order, and the same calls always give
    /// the same samples.
    TUTTI_OFFLINE = 0,
    /// A sound card's callback, while other threads send events. Rendering never takes the lock. A
    /// thread of the library feeds the player a little ahead of the clock.
    TUTTI_LIVE = 1,
    /// A callback that also sends the events, as in a plug-in. There is no lock. Rendering feeds the
    /// player. TUTTI_LIVE with synth.threadsafe-api off means the same.
    TUTTI_SINGLE_CALLER = 2,
    /// Either of the first two, for a program that cannot tell. Rendering feeds the player if it gets the
    /// lock within microseconds, and otherwise goes on, so that events come a little late. It waits only
    /// once it is a quarter of a second ahead of twice real time, which no sound card is. Events are
    /// taken as in TUTTI_OFFLINE mode.
    TUTTI_ANY_PACE = 3
};

/// [loader] It has no bank yet. `settings` is copied, and may be null. It renders on one thread unless
/// synth.cpu-cores names more. Null on failure.
tutti_synth* tutti_synth_create(const tutti_settings* settings, tutti_mode mode, tutti_error* error);
/// [loader] Accepts null.
void tutti_synth_destroy(tutti_synth* synth);

/// [event] Changes a live parameter, without a click. A value out of range is refused.
tutti_status tutti_synth_set(tutti_synth* synth, const char* name, double value);
/// [event] Any parameter but text.
tutti_status tutti_synth_get(tutti_synth* synth, const char* name, double* value);

/// [control] Puts a bank on top of the stack, where presets are looked for first. `bank_offset`, from
/// -16383 to 16383, is added to its bank numbers. With `reselect` every channel looks its program up
/// again. Returns an id from 1 up, never reused, or a negative tutti_status.
int32_t tutti_synth_add_bank(tutti_synth* synth, const tutti_bank* bank, int32_t bank_offset, bool reselect);
/// [control] Its notes ring out, and then the synthesizer lets go of it: in TUTTI_SINGLE_CALLER and
/// TUTTI_ANY_PACE mode, during a later call of this or of tutti_synth_add_bank().
tutti_status tutti_synth_remove_bank(tutti_synth* synth, int32_t bank_id, bool reselect);

// Events ----------------------------------------------------------------------------------------------
//
// `offset` counts frames from the next one to be rendered, or in a callback from that callback's frame; 0
// is at once. Channels are 0 to 255: sixteen ports of sixteen, each with drums on its channel 9. In
// TUTTI_LIVE and TUTTI_SINGLE_CALLER mode, send events in order of time and at most a few buffers ahead.
// A note may then be refused with TUTTI_ERROR_FULL; a release never is.

/// The kinds of event. Those up to SysEx are MIDI's status bytes.
enum {
    TUTTI_NOTE_OFF = 128,
    TUTTI_NOTE_ON = 144,
    TUTTI_KEY_PRESSURE = 160,
    TUTTI_CONTROLLER = 176,
    TUTTI_PROGRAM = 192,
    TUTTI_CHANNEL_PRESSURE = 208,
    TUTTI_PITCH_BEND = 224,
    TUTTI_SYSEX = 240,
    /// A song's text (number 1), lyric (5) or tempo (81). A synthesizer ignores it.
    TUTTI_META = 244,
    /// Silences and resets the sixteen channels of a port.
    TUTTI_PORT_RESET = 255
};

/// Its size never changes.
typedef struct tutti_event {
    int32_t kind;
    /// For the last three kinds, any channel of the port.
    int32_t channel;
    /// The key, the controller or the program: 0 to 127.
    int32_t number;
    /// The velocity, position or pressure up to 127, or the bend up to 16383. It may have a fraction.
    float value;
    /// Those between F0 and F7, or of a meta event.
    const uint8_t* bytes;
    size_t size;
    /// 0 in an event of your own. Leave it as it is in one that you pass on: it tells which note-on a
    /// song's note-off belongs to.
    int32_t origin;
} tutti_event;

/// The event and its bytes last until it returns.
typedef void (*tutti_receiver)(void* user, const tutti_event* event);

/// [event] Any of the events below.
tutti_status tutti_send(tutti_synth* synth, uint32_t offset, const tutti_event* event);

/// [event] Key and velocity are 0 to 127. Velocity 0 releases the key.
tutti_status tutti_note_on(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key,
                           int32_t velocity);
/// [event] Ends every note of the key, however often it was struck.
tutti_status tutti_note_off(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key);
/// [event] Number and value are 0 to 127.
tutti_status tutti_control_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t number,
                                  int32_t value);
/// [event] 0 to 127, in the bank that controllers 0 and 32 chose. A missing preset is substituted.
tutti_status tutti_program_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t program);
/// [event] 0 to 16383, centred on 8192.
tutti_status tutti_pitch_bend(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t value);
/// [event] One or more whole MIDI messages of any kind, SysEx with its F0 and F7, for the sixteen
/// channels of `port`, 0 to 15. Running status holds within the call. Bytes that make no message
/// are skipped, and each note-off pairs with one note-on, as on a cable.
tutti_status tutti_send_midi(tutti_synth* synth, uint32_t offset, int32_t port, const uint8_t* bytes,
                             size_t size);

/// [event] Gives a channel exactly this preset of this bank, at once, or fails with
/// TUTTI_ERROR_NOT_FOUND. `bank` includes the bank's offset.
tutti_status tutti_select_preset(tutti_synth* synth, int32_t channel, int32_t bank_id, int32_t bank,
                                 int32_t program);
/// [event] Silences voices and effects at once, and returns all channels to their first state.
/// Events that still wait are dropped. Timers, tunings, parameters, banks and the player stay as they are.
tutti_status tutti_reset(tutti_synth* synth);

typedef struct tutti_channel {
    /// What was asked for.
    int32_t bank;
    int32_t program;
    /// The bank whose preset plays it, or 0 if none does.
    int32_t bank_id;
    /// 0 to 16383, and how far it reaches in cents.
    int32_t pitch_bend;
    float pitch_bend_range;
    uint8_t controllers[128];
} tutti_channel;

/// [event] Shows the effect of an event with offset 0 at once, and of any other by its frame at the latest.
tutti_status tutti_get_channel(tutti_synth* synth, int32_t channel, tutti_channel* state, size_t size);

// Scheduling ------------------------------------------------------------------------------------------
//
// In every mode these wait, any distance ahead and in any order, until the player is fed up to their
// frame. Until then they can be cancelled by their tag. Frames are those of tutti_stats, and one that
// has passed means at once. SysEx allocates, and so does more than 1024 of a kind at a time.

/// What it sends with offset 0 takes effect on exactly `frame`.
typedef void (*tutti_timer)(void* user, int64_t frame);

/// [event] The event and its bytes are copied. Those of one frame keep their order.
tutti_status tutti_schedule(tutti_synth* synth, int64_t frame, uint64_t tag, const tutti_event* event);
/// [event] It is called once, after the scheduled events of its frame and before the song's.
tutti_status tutti_schedule_timer(tutti_synth* synth, int64_t frame, uint64_t tag, tutti_timer timer,
                                  void* user);
/// [event] Drops all events and timers with this tag, which is not 0. None is running once it returns,
/// unless it is the caller.
tutti_status tutti_cancel(tutti_synth* synth, uint64_t tag);

// Generators and tunings ------------------------------------------------------------------------------

/// [event] Adds `offset` to a generator of every voice on the channel, until the channel or its
/// controllers are reset. Numbers and units are SoundFont's: 8 is the cutoff, in cents. 59 is the balance,
/// in centibels. TUTTI_ERROR_NOT_FOUND for one that picks or names something, such as the root key.
tutti_status tutti_set_generator(tutti_synth* synth, int32_t channel, int32_t generator, float offset);
/// [event] What that call or a SoundFont NRPN has set.
tutti_status tutti_get_generator(tutti_synth* synth, int32_t channel, int32_t generator, float* offset);

/// Filed under a bank and a program, each 0 to 127. All channels but drums start with 0 and 0. Its size
/// never changes.
typedef struct tutti_tuning {
    char name[64];
    /// For each key, up to 24700. Key 69 is at 6900 in equal temperament. Below 0 it does not sound.
    float cents[128];
} tutti_tuning;

/// [event] Makes or replaces one. With `retune` the notes that sound in it follow. TUTTI_ERROR_FULL
/// past 256.
tutti_status tutti_set_tuning(tutti_synth* synth, int32_t bank, int32_t program, const tutti_tuning* tuning,
                              bool retune);
/// [event] TUTTI_ERROR_NOT_FOUND unless a call or a message has made it, or a call has selected it.
tutti_status tutti_get_tuning(tutti_synth* synth, int32_t bank, int32_t program, tutti_tuning* tuning);
/// [event] Bank -1 is equal temperament, and so is a tuning that has not been made yet.
tutti_status tutti_select_tuning(tutti_synth* synth, int32_t channel, int32_t bank, int32_t program,
                                 bool retune);

// Routers ---------------------------------------------------------------------------------------------

/// Splits, layers and transposes: it passes a channel's event on once for each rule that matches, the
/// newest first, and any other event as it is. A key or pedal is always released where it was sent,
/// whatever has become of the rules. Calls on one router may not overlap.
typedef struct tutti_router tutti_router;

/// Lets values from `minimum` to `maximum` through, or if those are swapped all that do not lie between.
/// They become `value * multiply + add`.
typedef struct tutti_range {
    int32_t minimum;
    int32_t maximum;
    float multiply;
    int32_t add;
} tutti_range;

/// Its size never changes.
typedef struct tutti_rule {
    /// TUTTI_NOTE_ON, which covers note-offs too, up to TUTTI_PITCH_BEND.
    int32_t kind;
    tutti_range channel;
    /// For the event's number, or for its value if it has no number.
    tutti_range first;
    /// For the value of an event that has both.
    tutti_range second;
} tutti_rule;

/// [loader] At first it passes everything. What rules move past the first `channels` channels is dropped.
/// The receiver may not call the router. Null on failure.
tutti_router* tutti_router_create(int32_t channels, tutti_receiver receiver, void* user);
/// [loader] Accepts null.
void tutti_router_destroy(tutti_router* router);
/// [any] Removes all rules. With `pass`, one rule of each kind then passes everything.
tutti_status tutti_router_clear(tutti_router* router, bool pass);
/// [any] TUTTI_ERROR_FULL past 256.
tutti_status tutti_router_add(tutti_router* router, const tutti_rule* rule);
/// [any]
tutti_status tutti_router_send(tutti_router* router, const tutti_event* event);

// Rendering -------------------------------------------------------------------------------------------
//
// Each overwrites its buffers with the next `frames` frames, any number. `channels` is 2 for the stereo
// mix, or twice synth.audio-channels for each output's left and right in turn. Floats have full scale
// at 1 and are not limited. 16-bit samples are limited and dithered.
//
// Floats can also have six times synth.audio-channels: all outputs without their reverb and chorus, then
// all their reverbs, then their choruses. While a song's equalizer is on, the first third has it all.

/// [render] Interleaved: `samples` holds `channels * frames`.
tutti_status tutti_render(tutti_synth* synth, float* samples, int32_t channels, size_t frames);
/// [render]
tutti_status tutti_render_s16(tutti_synth* synth, int16_t* samples, int32_t channels, size_t frames);
/// [render] Planar: each of `channels` buffers holds `frames`.
tutti_status tutti_render_planar(tutti_synth* synth, float* const* buffers, int32_t channels, size_t frames);
/// [render]
tutti_status tutti_render_planar_s16(tutti_synth* synth, int16_t* const* buffers, int32_t channels,
                                     size_t frames);

// The player ------------------------------------------------------------------------------------------
//
// Each synthesizer has one, with a playlist. Events can be sent while it plays. In its own receiver, the
// calls that start, stop, move or clear it fail with TUTTI_ERROR_UNAVAILABLE; a timer can make them.

enum { TUTTI_STOPPED = 0, TUTTI_PLAYING = 1, TUTTI_PAUSED = 2, TUTTI_FINISHED = 3 };

typedef struct tutti_player_status {
    int32_t state;
    /// The current song's place in the playlist, from 0.
    int32_t song;
    /// The position in that song, in its own time: the speed does not scale it.
    double seconds;
    int64_t tick;
    /// The tempo being played, in beats a minute.
    double bpm;
} tutti_player_status;

/// [control] Appends a song to the playlist.
tutti_status tutti_player_add(tutti_synth* synth, const tutti_song* song);
/// [control] Stops, and empties the playlist.
tutti_status tutti_player_clear(tutti_synth* synth);
/// [event] Starts or resumes. Once finished, it goes on with songs added since, or else starts over.
tutti_status tutti_player_play(tutti_synth* synth, uint32_t offset);
/// [event] Releases the song's notes and keeps the position.
tutti_status tutti_player_pause(tutti_synth* synth);
/// [event] Releases the song's notes and returns to the start of the playlist.
tutti_status tutti_player_stop(tutti_synth* synth);
/// [event] Ends the current song now.
tutti_status tutti_player_next(tutti_synth* synth);
/// [control] Moves within the current song, with programs and controllers as they would be there. It
/// takes time in proportion to the events before the target, during which other threads' calls go on.
/// TUTTI_ERROR_UNAVAILABLE without a song.
tutti_status tutti_player_seek(tutti_synth* synth, double seconds);
/// [control]
tutti_status tutti_player_seek_tick(tutti_synth* synth, int64_t tick);
/// [event] How many times the playlist plays, counting the present pass: 1 or more, or -1 for ever.
tutti_status tutti_player_set_loops(tutti_synth* synth, int32_t count);
/// [event] Follows the song's tempo, times 0.001 to 1000.
tutti_status tutti_player_set_speed(tutti_synth* synth, double factor);
/// [event] Ignores the song's tempo until the next tutti_player_set_speed(). 1 to 60 million.
tutti_status tutti_player_set_bpm(tutti_synth* synth, double bpm);
/// [control] The song's events go to `receiver`, each as a callback for its frame, and no longer to the
/// synthesizer. So do the releases of a pause and what a seek catches up on. Null undoes that.
tutti_status tutti_player_set_receiver(tutti_synth* synth, tutti_receiver receiver, void* user);
/// [event]
tutti_status tutti_player_get_status(tutti_synth* synth, tutti_player_status* status, size_t size);

// Watching --------------------------------------------------------------------------------------------

typedef struct tutti_stats {
    /// The next frame to be rendered, from 0: the one that offsets count from.
    int64_t frame;
    /// Steps of events that reached the audio thread after their frame, and took effect late.
    uint64_t late_commands;
    uint64_t refused_notes;
    /// Voices in use. One that has ended is counted for up to 2048 frames more.
    int32_t voices;
    /// Rendering time over the time rendered, averaged over a quarter of a second.
    float load;
    /// Whether the last render left no voice in use, no effect ringing and no event waiting.
    bool silent;
} tutti_stats;

/// [event]
tutti_status tutti_get_stats(tutti_synth* synth, tutti_stats* stats, size_t size);

/// The stages of a voice's volume envelope.
enum {
    TUTTI_DELAY = 0,
    TUTTI_ATTACK = 1,
    TUTTI_HOLD = 2,
    TUTTI_DECAY = 3,
    TUTTI_SUSTAIN = 4,
    TUTTI_RELEASE = 5,
    TUTTI_ENDED = 6
};

typedef struct tutti_voice {
    int32_t channel;
    int32_t key;
    int32_t stage;
    /// In frames from the start of its sample.
    int32_t position;
    /// Of the volume envelope, 0 to 1.
    float level;
} tutti_voice;

/// All of it, and the voices that come with it, is of one moment.
typedef struct tutti_snapshot {
    int64_t frame;
    /// How many there were, even if fewer were asked for.
    size_t voices;
    /// Left and right, with full scale at 1. The peak falls by 60 dB a second.
    float peak[2];
    float rms[2];
} tutti_snapshot;

/// [any] While on, rendering publishes snapshots. Off at first, when it costs nothing.
tutti_status tutti_set_monitoring(tutti_synth* synth, bool on);
/// [loader] The newest snapshot, and up to `capacity` of its voices, each of `voice_size` bytes.
/// TUTTI_ERROR_UNAVAILABLE while monitoring is off.
tutti_status tutti_get_snapshot(tutti_synth* synth, tutti_snapshot* snapshot, size_t size,
                                tutti_voice* voices, size_t capacity, size_t voice_size);

// Profiling -------------------------------------------------------------------------------------------

/// Times the parts of rendering. A synthesizer has one at a time, which must end before it does. Calls on
/// one profiler may not overlap each other, but in every mode they may overlap rendering.
typedef struct tutti_profiler tutti_profiler;

/// Indices of probes. The last two are the lifetimes of voices, to the note-off and to silence.
enum {
    TUTTI_PROBE_WRITE = 0,
    TUTTI_PROBE_BLOCK = 1,
    TUTTI_PROBE_DISPATCH = 2,
    TUTTI_PROBE_CLEAR = 3,
    TUTTI_PROBE_ONE_VOICE = 4,
    TUTTI_PROBE_ALL_VOICES = 5,
    TUTTI_PROBE_REVERB = 6,
    TUTTI_PROBE_CHORUS = 7,
    TUTTI_PROBE_NOTE = 8,
    TUTTI_PROBE_RELEASE = 9
};

/// Its numbers are 0 if it never ran.
typedef struct tutti_probe {
    /// Lasts as long as the library is loaded.
    const char* name;
    /// Of voices for a lifetime. Otherwise of renders, each cut at every multiple of 2048 frames.
    int64_t count;
    /// How many sounded, on average.
    double voices;
    /// In microseconds.
    double minimum;
    double mean;
    double p99;
    double maximum;
    /// Its time over the time rendered. 0 for a lifetime.
    double load;
} tutti_probe;

typedef struct tutti_profile {
    /// How many were measured.
    int64_t frames;
    /// How many the library has, even if fewer were asked for.
    size_t probes;
    /// The voices that would fill the time which the effects leave, or -1 if none sounded.
    int32_t max_voices;
} tutti_profile;

/// [loader] Null on failure: TUTTI_ERROR_UNAVAILABLE if there is another, or in a build without probes.
tutti_profiler* tutti_profiler_create(tutti_synth* synth, tutti_error* error);
/// [loader] Accepts null.
void tutti_profiler_destroy(tutti_profiler* profiler);
/// [any] Measures the renders of the next `frames` frames. It abandons an earlier measurement.
tutti_status tutti_profiler_start(tutti_profiler* profiler, uint32_t frames);
/// [any] The result, and up to `capacity` probes, each of `probe_size` bytes. TUTTI_ERROR_UNAVAILABLE until
/// those frames have been rendered.
tutti_status tutti_profiler_read(const tutti_profiler* profiler, tutti_profile* profile, size_t size,
                                 tutti_probe* probes, size_t capacity, size_t probe_size);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
