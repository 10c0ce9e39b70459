// Loading fonts, listing their presets and choosing among them.
#include <algorithm>
#include <optional>

#include "hosts/fluidsynth/handles.h"

using namespace tutti::fluid;

namespace {

/// Null if there is none. The caller holds the mutex.
FluidFont* fontWith(SharedSynth& shared, int FluidFont::* key, int id) {
    const auto found = std::ranges::find(shared.fonts, id, key);
    return found != shared.fonts.end() ? &*found : nullptr;
}

/// Nothing if the loader does not know the name, or has something else under it.
std::optional<tutti::Bank> loadThrough(const FluidLoader& loader, const char* name) {
    const std::unique_ptr<void, FluidClose> stream(loader.open != nullptr ? loader.open(name) : nullptr,
                                                   loader.close);
    if (!stream) {
        return std::nullopt;
    }
    return attempt(std::optional<tutti::Bank>(), [&] {
        const long long size = loader.seek(stream.get(), 0, SEEK_END) == kOk ? loader.tell(stream.get()) : -1;
        std::vector<char> bytes(std::max(size, 0LL));
        if (size < 0 || loader.seek(stream.get(), 0, SEEK_SET) != kOk ||
            loader.read(bytes.data(), size, stream.get()) != kOk) {
            throw std::runtime_error(std::string(name) + ": the program's loader cannot read it");
        }
        return tutti::Bank::fromMemory(bytes.data(), bytes.size(), name);
    });
}

tutti::Bank loadFont(SharedSynth& shared, const char* name) {
    std::unique_lock lock(shared.mutex);
    const auto loaders = shared.loaders;
    lock.unlock();
    for (const auto& loader : loaders) {
        if (std::optional<tutti::Bank> bank = loadThrough(*loader, name)) {
            return std::move(*bank);
        }
    }
    return tutti::Bank::open(name);
}

}  // namespace

FluidLoader* new_fluid_defsfloader(FluidSettings* settings) {
    return settings != nullptr ? new (std::nothrow) FluidLoader : nullptr;
}

int fluid_sfloader_set_callbacks(FluidLoader* loader, FluidOpen open, FluidRead read, FluidSeek seek,
                                 FluidTell tell, FluidClose close) {
    if (loader == nullptr || open == nullptr || read == nullptr || seek == nullptr || tell == nullptr ||
        close == nullptr) {
        return kFailed;
    }
    *loader = {open, read, seek, tell, close};
    return kOk;
}

void fluid_synth_add_sfloader(FluidSynth* synth, FluidLoader* loader) {
    if (synth != nullptr && loader != nullptr) {
        attempt(kFailed, [&] {
            const std::scoped_lock lock(synth->shared->mutex);
            synth->shared->loaders.emplace_front(loader);
            return kOk;
        });
    }
}

int fluid_synth_sfload(FluidSynth* synth, const char* path, int reselect) {
    if (synth == nullptr || path == nullptr) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        tutti::Bank bank = loadFont(*synth->shared, path);
        logWarnings(bank.info().warnings);
        SharedSynth& shared = *synth->shared;
        const std::scoped_lock lock(shared.mutex);
        const int tuttiId = shared.synth.addBank(bank, 0, reselect != 0);
        shared.fonts.push_front({++shared.lastFontId, tuttiId, std::move(bank)});
        return shared.lastFontId;
    });
}

int fluid_synth_sfunload(FluidSynth* synth, int fontId, int reselect) {
    if (synth == nullptr) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        SharedSynth& shared = *synth->shared;
        const std::scoped_lock lock(shared.mutex);
        const auto font = std::ranges::find(shared.fonts, fontId, &FluidFont::id);
        if (font == shared.fonts.end()) {
            throw std::invalid_argument("no SoundFont has the id " + std::to_string(fontId));
        }
        shared.synth.removeBank(font->tuttiId, reselect != 0);
        shared.fonts.erase(font);
        return kOk;
    });
}

int fluid_synth_sfcount(FluidSynth* synth) {
    if (synth == nullptr) {
        return 0;
    }
    const std::scoped_lock lock(synth->shared->mutex);
    return static_cast<int>(synth->shared->fonts.size());
}

FluidFont* fluid_synth_get_sfont(FluidSynth* synth, unsigned index) {
    if (synth == nullptr) {
        return nullptr;
    }
    const std::scoped_lock lock(synth->shared->mutex);
    std::list<FluidFont>& fonts = synth->shared->fonts;
    return index < fonts.size() ? &*std::next(fonts.begin(), index) : nullptr;
}

FluidFont* fluid_synth_get_sfont_by_id(FluidSynth* synth, int fontId) {
    if (synth == nullptr) {
        return nullptr;
    }
    const std::scoped_lock lock(synth->shared->mutex);
    return fontWith(*synth->shared, &FluidFont::id, fontId);
}

int fluid_synth_program_select(FluidSynth* synth, int channel, int fontId, int bank, int program) {
    if (channel < 0 || channel >= fluid_synth_count_midi_channels(synth)) {
        return kFailed;
    }
    SharedSynth& shared = *synth->shared;
    const std::scoped_lock lock(shared.mutex);
    const FluidFont* font = fontWith(shared, &FluidFont::id, fontId);
    return font != nullptr ? result(shared.synth.selectPreset(channel, font->tuttiId, bank, program))
                           : kFailed;
}

int fluid_synth_get_program(FluidSynth* synth, int channel, int* fontId, int* bank, int* program) {
    if (channel < 0 || channel >= fluid_synth_count_midi_channels(synth) || fontId == nullptr ||
        bank == nullptr || program == nullptr) {
        return kFailed;
    }
    SharedSynth& shared = *synth->shared;
    const std::scoped_lock lock(shared.mutex);
    tutti_channel state{};
    tutti_get_channel(shared.synth.get(), channel, &state, sizeof state);
    const FluidFont* font = fontWith(shared, &FluidFont::tuttiId, state.bank_id);
    *fontId = font != nullptr ? font->id : 0;
    *bank = state.bank;
    *program = state.program;
    return kOk;
}

int fluid_sfont_get_id(FluidFont* font) {
    return font != nullptr ? font->id : kFailed;
}

const char* fluid_sfont_get_name(FluidFont* font) {
    return font != nullptr ? font->bank.info().source : nullptr;
}

FluidPreset* fluid_sfont_get_preset(FluidFont* font, int bank, int program) {
    for (std::size_t index = 0; font != nullptr && index < font->bank.info().presets; ++index) {
        if (FluidPreset* preset = font->bank.presetAt(index);
            preset->bank == bank && preset->program == program) {
            return preset;
        }
    }
    return nullptr;
}

void fluid_sfont_iteration_start(FluidFont* font) {
    if (font != nullptr) {
        font->nextPreset = 0;
    }
}

FluidPreset* fluid_sfont_iteration_next(FluidFont* font) {
    return font != nullptr ? font->bank.presetAt(font->nextPreset++) : nullptr;
}

const char* fluid_preset_get_name(FluidPreset* preset) {
    return preset != nullptr ? preset->name : nullptr;
}

int fluid_preset_get_banknum(FluidPreset* preset) {
    return preset != nullptr ? preset->bank : kFailed;
}

int fluid_preset_get_num(FluidPreset* preset) {
    return preset != nullptr ? preset->program : kFailed;
}
