/// Tutti, a SoundFont synthesizer: the C++17 interface. MIT licence.
///
/// It owns the handles of <tutti/tutti.h> and adds nothing else, so each member has the contract and the
/// thread tag of the function that it calls. [loader] and [control] members throw tutti::Error. The others
/// return the status, because throwing is not real-time safe. get() gives the handle, for the rest of the
/// C interface. An object that was moved from holds a null handle.
#ifndef TUTTI_TUTTI_HPP
#define TUTTI_TUTTI_HPP

#include <tutti/tutti.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace tutti {
inline namespace v0 {

class Error : public std::runtime_error {
public:
    explicit Error(tutti_status status) : std::runtime_error(tutti_status_text(status)), status_(status) {}
    explicit Error(const tutti_error& error) : std::runtime_error(error.message), status_(error.status) {}

    tutti_status status() const noexcept { return status_; }

private:
    tutti_status status_;
};

namespace detail {

/// Calls a function whose last parameter is a tutti_error, and throws what it reports.
template <class Function, class... Arguments>
auto call(Function function, Arguments... arguments) {
    tutti_error error;
    const auto result = function(arguments..., &error);
    if (error.status != TUTTI_OK) {
        throw Error(error);
    }
    return result;
}

inline int32_t check(int32_t result) {
    if (result < 0) {
        throw Error(result);
    }
    return result;
}

template <class Handle, void (*End)(Handle*)>
class Owner {
public:
    /// Takes the handle over.
    explicit Owner(Handle* handle) noexcept : handle_(handle, End) {}

    Handle* get() const noexcept { return handle_.get(); }

private:
    std::unique_ptr<Handle, void (*)(Handle*)> handle_;
};

}  // namespace detail

class Settings : public detail::Owner<tutti_settings, tutti_settings_destroy> {
public:
    /// [loader]
    Settings() : Owner(tutti_settings_create()) {
        detail::check(get() != nullptr ? TUTTI_OK : TUTTI_ERROR_SYSTEM);
    }

    /// [loader]
    Settings& set(const char* name, double value) {
        detail::call(tutti_settings_set, get(), name, value);
        return *this;
    }
    /// [loader]
    Settings& setText(const char* name, const std::string& text) {
        detail::call(tutti_settings_set_text, get(), name, text.c_str());
        return *this;
    }
};

class Bank : public detail::Owner<tutti_bank, tutti_bank_release> {
public:
    using Owner::Owner;

    /// [loader]
    static Bank open(const std::string& path) { return Bank(detail::call(tutti_bank_open, path.c_str())); }
    /// [loader]
    static Bank openDefault(const Settings& settings = {}) {
        return Bank(detail::call(tutti_bank_open_default, settings.get()));
    }
    /// [loader]
    static Bank fromMemory(const void* bytes, size_t size, const char* name = nullptr) {
        return Bank(detail::call(tutti_bank_from_memory, bytes, size, name));
    }

    /// [any]
    const tutti_bank_info& info() const noexcept { return *tutti_bank_get_info(get()); }
    /// [any] Null past the last.
    const tutti_preset* presetAt(size_t index) const noexcept { return tutti_bank_preset_at(get(), index); }
};

class Song : public detail::Owner<tutti_song, tutti_song_release> {
public:
    using Owner::Owner;

    /// [loader]
    static Song open(const std::string& path) { return Song(detail::call(tutti_song_open, path.c_str())); }
    /// [loader]
    static Song fromMemory(const void* bytes, size_t size, const char* name = nullptr) {
        return Song(detail::call(tutti_song_from_memory, bytes, size, name));
    }

    /// [any]
    const tutti_song_info& info() const noexcept { return *tutti_song_get_info(get()); }
};

/// A synthesizer's player. It is valid for as long as the synthesizer is. All are [event] unless marked.
class Player {
public:
    explicit Player(tutti_synth* synth) noexcept : synth_(synth) {}

    /// [control]
    void add(const Song& song) { detail::check(tutti_player_add(synth_, song.get())); }
    /// [control]
    void clear() { detail::check(tutti_player_clear(synth_)); }

    tutti_status play(uint32_t offset = 0) noexcept { return tutti_player_play(synth_, offset); }
    tutti_status pause() noexcept { return tutti_player_pause(synth_); }
    tutti_status stop() noexcept { return tutti_player_stop(synth_); }
    tutti_status next() noexcept { return tutti_player_next(synth_); }
    tutti_status seek(double seconds) noexcept { return tutti_player_seek(synth_, seconds); }
    tutti_status setLoops(int32_t count) noexcept { return tutti_player_set_loops(synth_, count); }
    tutti_status setSpeed(double factor) noexcept { return tutti_player_set_speed(synth_, factor); }
    tutti_player_status status() const noexcept {
        tutti_player_status result{};
        tutti_player_get_status(synth_, &result, sizeof result);
        return result;
    }

private:
    tutti_synth* synth_;
};

/// All are [event] unless marked. An event's offset comes last, and is 0 unless given.
class Synth : public detail::Owner<tutti_synth, tutti_synth_destroy> {
public:
    /// [loader]
    explicit Synth(const Settings& settings = {}, tutti_mode mode = TUTTI_OFFLINE)
        : Owner(detail::call(tutti_synth_create, settings.get(), mode)) {}

    /// [control] Returns its id.
    int32_t addBank(const Bank& bank, int32_t bankOffset = 0, bool reselect = true) {
        return detail::check(tutti_synth_add_bank(get(), bank.get(), bankOffset, reselect));
    }
    /// [control]
    void removeBank(int32_t id, bool reselect = true) {
        detail::check(tutti_synth_remove_bank(get(), id, reselect));
    }

    tutti_status set(const char* name, double value) noexcept { return tutti_synth_set(get(), name, value); }
    tutti_status noteOn(int32_t channel, int32_t key, int32_t velocity, uint32_t offset = 0) noexcept {
        return tutti_note_on(get(), offset, channel, key, velocity);
    }
    tutti_status noteOff(int32_t channel, int32_t key, uint32_t offset = 0) noexcept {
        return tutti_note_off(get(), offset, channel, key);
    }
    tutti_status controlChange(int32_t channel, int32_t number, int32_t value, uint32_t offset = 0) noexcept {
        return tutti_control_change(get(), offset, channel, number, value);
    }
    tutti_status programChange(int32_t channel, int32_t program, uint32_t offset = 0) noexcept {
        return tutti_program_change(get(), offset, channel, program);
    }
    tutti_status pitchBend(int32_t channel, int32_t value, uint32_t offset = 0) noexcept {
        return tutti_pitch_bend(get(), offset, channel, value);
    }
    tutti_status sendMidi(const uint8_t* bytes, size_t size, uint32_t offset = 0, int32_t port = 0) noexcept {
        return tutti_send_midi(get(), offset, port, bytes, size);
    }
    tutti_status send(const tutti_event& event, uint32_t offset = 0) noexcept {
        return tutti_send(get(), offset, &event);
    }
    tutti_status schedule(int64_t frame, const tutti_event& event, uint64_t tag = 0) noexcept {
        return tutti_schedule(get(), frame, tag, &event);
    }
    tutti_status cancel(uint64_t tag) noexcept { return tutti_cancel(get(), tag); }
    tutti_status setGenerator(int32_t channel, int32_t generator, float offset) noexcept {
        return tutti_set_generator(get(), channel, generator, offset);
    }
    tutti_status selectPreset(int32_t channel, int32_t bankId, int32_t bank, int32_t program) noexcept {
        return tutti_select_preset(get(), channel, bankId, bank, program);
    }
    tutti_status reset() noexcept { return tutti_reset(get()); }
    tutti_stats stats() const noexcept {
        tutti_stats result{};
        tutti_get_stats(get(), &result, sizeof result);
        return result;
    }
    /// [any]
    Player player() noexcept { return Player(get()); }

    /// [render] Interleaved.
    tutti_status render(float* samples, size_t frames, int32_t channels = 2) noexcept {
        return tutti_render(get(), samples, channels, frames);
    }
    /// [render]
    tutti_status render(int16_t* samples, size_t frames, int32_t channels = 2) noexcept {
        return tutti_render_s16(get(), samples, channels, frames);
    }
    /// [render] Planar.
    tutti_status render(float* const* buffers, size_t frames, int32_t channels = 2) noexcept {
        return tutti_render_planar(get(), buffers, channels, frames);
    }
    /// [render]
    tutti_status render(int16_t* const* buffers, size_t frames, int32_t channels = 2) noexcept {
        return tutti_render_planar_s16(get(), buffers, channels, frames);
    }
};

}  // namespace v0
}  // namespace tutti

#endif
