// Banks and songs.
#include "engine/api/boundary.h"
#include "engine/settings/default_bank.h"

using namespace tutti;

namespace {

std::span<const std::byte> givenBytes(const void* bytes, std::size_t size) {
    api::require(bytes != nullptr || size == 0, "the bytes are null");
    return {static_cast<const std::byte*>(bytes), size};
}

const char* givenPath(const char* path) {
    api::require(path != nullptr, "the path is null");
    return path;
}

std::unique_ptr<tutti_bank> handleFor(const std::shared_ptr<const banks::Bank>& bank) {
    auto handle = std::make_unique<tutti_bank>();
    handle->bank = bank;
    for (const banks::Preset& preset : bank->presets()) {
        handle->presets.push_back({preset.name.c_str(), preset.bank, preset.program});
    }
    handle->info = {.source = bank->source().c_str(),
                    .title = bank->title().c_str(),
                    .warnings = handle->warnings.assign(bank->loadWhole()),
                    .presets = handle->presets.size()};
    return handle;
}

std::unique_ptr<tutti_song> handleFor(const std::shared_ptr<const midi::Song>& song) {
    auto handle = std::make_unique<tutti_song>();
    handle->song = song;
    handle->info = {.source = song->source().c_str(),
                    .warnings = handle->warnings.assign(song->loadWhole()),
                    .seconds = song->seconds(),
                    .ticks = song->ticks(),
                    .ticks_per_beat = song->tempoMap().ticksPerBeat(),
                    .ports = song->playingChannels().empty()
                                 ? 1
                                 : song->playingChannels().back() / midi::kPortChannels + 1,
                    .has_bank = song->bank() != nullptr};
    return handle;
}

}  // namespace

tutti_bank* tutti_bank_open(const char* path, tutti_error* error) {
    return api::create(error, [&] { return handleFor(banks::Bank::open(givenPath(path))); });
}

tutti_bank* tutti_bank_open_default(const tutti_settings* settings, tutti_error* error) {
    return api::create(error, [&] {
        return handleFor(banks::Bank::open(
            engine::defaultBankPath(settings != nullptr ? settings->values : engine::Settings())));
    });
}

tutti_bank* tutti_bank_from_memory(const void* bytes, size_t size, const char* name, tutti_error* error) {
    return api::create(error, [&] {
        return handleFor(
            banks::Bank::fromMemory(givenBytes(bytes, size), name != nullptr ? name : "bank in memory"));
    });
}

void tutti_bank_release(tutti_bank* bank) {
    delete bank;
}

const tutti_bank_info* tutti_bank_get_info(const tutti_bank* bank) {
    return bank != nullptr ? &bank->info : nullptr;
}

const tutti_preset* tutti_bank_preset_at(const tutti_bank* bank, size_t index) {
    return bank != nullptr && index < bank->presets.size() ? &bank->presets[index] : nullptr;
}

tutti_song* tutti_song_open(const char* path, tutti_error* error) {
    return api::create(error, [&] { return handleFor(midi::Song::open(givenPath(path))); });
}

tutti_song* tutti_song_from_memory(const void* bytes, size_t size, const char* name, tutti_error* error) {
    return api::create(error, [&] {
        return handleFor(
            midi::Song::fromMemory(givenBytes(bytes, size), name != nullptr ? name : "song in memory"));
    });
}

void tutti_song_release(tutti_song* song) {
    delete song;
}

const tutti_song_info* tutti_song_get_info(const tutti_song* song) {
    return song != nullptr ? &song->info : nullptr;
}
