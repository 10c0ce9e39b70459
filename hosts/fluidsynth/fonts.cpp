#include "hosts/fluidsynth/fonts.h"

#include <utility>

#include <tutti/tutti.hpp>

#include "hosts/fluidsynth/synth.h"

namespace tutti::fluid {
namespace {

/// Fonts that could not be ended yet. They are asked again whenever another one ends.
std::mutex unendedMutex;
std::vector<FluidFont*> unended;

/// Nothing if the program's files have no such name.
std::optional<Bank> readThrough(const FluidLoader& loader, const char* name) {
    const std::unique_ptr<void, FluidClose> stream(loader.open(name), loader.close);
    if (!stream) {
        return std::nullopt;
    }
    const long long size = loader.seek(stream.get(), 0, SEEK_END) == kOk ? loader.tell(stream.get()) : -1;
    std::vector<char> bytes(std::max(size, 0LL));
    if (size < 0 || loader.seek(stream.get(), 0, SEEK_SET) != kOk ||
        loader.read(bytes.data(), size, stream.get()) != kOk) {
        throw std::runtime_error(std::string(name) + ": the program's loader cannot read it");
    }
    return Bank::fromMemory(bytes.data(), bytes.size(), name);
}

}  // namespace

FontLease::~FontLease() {
    attempt(kFailed, [this] {
        std::unique_lock lock(unendedMutex);
        std::vector<FluidFont*> fonts = std::exchange(unended, {});
        lock.unlock();
        fonts.push_back(font);
        std::erase_if(fonts, [](FluidFont* each) { return each == nullptr || each->end(each) == 0; });
        lock.lock();
        unended.insert(unended.end(), fonts.begin(), fonts.end());
        return kOk;
    });
}

FluidFont* fontOf(std::shared_ptr<const banks::Bank> bank) {
    auto font = std::make_unique<FluidFont>(FluidFont{
        .name = [](FluidFont* own) { return own->bank->source().c_str(); },
        .find =
            [](FluidFont* own, int number, int program) {
                const banks::Preset* found = own->bank->find(number, program);
                return found != nullptr ? &own->presets[found - own->bank->presets().data()] : nullptr;
            },
        .rewind = [](FluidFont* own) { own->nextPreset = 0; },
        .next =
            [](FluidFont* own) {
                return own->nextPreset < own->presets.size() ? &own->presets[own->nextPreset++] : nullptr;
            },
        .end = delete_fluid_sfont,
        .bank = std::move(bank)});
    for (const banks::Preset& preset : font->bank->presets()) {
        font->presets.push_back({.font = font.get(),
                                 .name = [](FluidPreset* each) { return each->own->name.c_str(); },
                                 .bank = [](FluidPreset* each) { return each->own->bank; },
                                 .program = [](FluidPreset* each) { return each->own->program; },
                                 .own = &preset});
    }
    return font.release();
}

FluidFont* loadFont(FluidLoader* loader, const char* name) {
    return attempt<FluidFont*>(nullptr, [&]() -> FluidFont* {
        const std::optional<Bank> bank =
            loader->open != nullptr ? readThrough(*loader, name) : Bank::open(name);
        if (!bank) {
            return nullptr;
        }
        logWarnings(bank->info().warnings);
        return fontOf(bank->get()->bank);
    });
}

}  // namespace tutti::fluid

using namespace tutti;
using namespace tutti::fluid;

FluidLoader* new_fluid_sfloader(FluidLoad load, FluidEndLoader end) {
    return load != nullptr && end != nullptr ? make<FluidLoader>(load, end) : nullptr;
}

FluidLoader* new_fluid_defsfloader(FluidSettings* settings) {
    return settings != nullptr ? new_fluid_sfloader(loadFont, delete_fluid_sfloader) : nullptr;
}

void delete_fluid_sfloader(FluidLoader* loader) {
    delete loader;
}

int fluid_sfloader_set_callbacks(FluidLoader* loader, FluidOpen open, FluidRead read, FluidSeek seek,
                                 FluidTell tell, FluidClose close) {
    if (loader == nullptr || open == nullptr || read == nullptr || seek == nullptr || tell == nullptr ||
        close == nullptr) {
        return kFailed;
    }
    *loader = {loader->load, loader->end, loader->data, open, read, seek, tell, close};
    return kOk;
}

int fluid_sfloader_set_data(FluidLoader* loader, void* data) {
    return loader != nullptr ? give(&loader->data, data) : kFailed;
}

void* fluid_sfloader_get_data(FluidLoader* loader) {
    return loader != nullptr ? loader->data : nullptr;
}

FluidFont* new_fluid_sfont(FluidFontName name, FluidFindPreset find, FluidRewind rewind, FluidNextPreset next,
                           FluidEndFont end) {
    return name != nullptr && find != nullptr && end != nullptr
               ? make<FluidFont>(name, find, rewind, next, end)
               : nullptr;
}

int delete_fluid_sfont(FluidFont* font) {
    delete font;
    return 0;
}

int fluid_sfont_set_data(FluidFont* font, void* data) {
    return font != nullptr ? give(&font->data, data) : kFailed;
}

void* fluid_sfont_get_data(FluidFont* font) {
    return font != nullptr ? font->data : nullptr;
}

int fluid_sfont_get_id(FluidFont* font) {
    return font != nullptr ? font->id : kFailed;
}

const char* fluid_sfont_get_name(FluidFont* font) {
    return font != nullptr ? font->name(font) : nullptr;
}

FluidPreset* fluid_sfont_get_preset(FluidFont* font, int bank, int program) {
    return font != nullptr ? font->find(font, bank, program) : nullptr;
}

void fluid_sfont_iteration_start(FluidFont* font) {
    if (font != nullptr && font->rewind != nullptr) {
        font->rewind(font);
    }
}

FluidPreset* fluid_sfont_iteration_next(FluidFont* font) {
    return font != nullptr && font->next != nullptr ? font->next(font) : nullptr;
}

int fluid_sfont_get_default_mod(FluidFont* font, FluidMod** mods) {
    if (font == nullptr || mods == nullptr) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        std::vector<FluidMod> own = font->defaults.value_or(std::vector<FluidMod>());
        if (!font->defaults && font->bank && font->bank->ownDefaults()) {
            std::ranges::transform(*font->bank->ownDefaults(), std::back_inserter(own), describe);
        }
        *mods = static_cast<FluidMod*>(std::calloc(own.size() + 1, sizeof(FluidMod)));
        if (*mods == nullptr) {
            throw std::bad_alloc();
        }
        std::ranges::copy(own, *mods);
        return static_cast<int>(own.size());
    });
}

int fluid_sfont_set_default_mod(FluidFont* font, const FluidMod* mods, int count) {
    if (font == nullptr || count < 0) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        font->defaults.emplace(mods, mods != nullptr ? mods + count : mods);
        for (const std::shared_ptr<FluidSynth>& synth : stillAlive(font->synths)) {
            synth->fonts.followDefaults();
        }
        return kOk;
    });
}

// The font ends its presets itself, so their own way to end is never needed.
FluidPreset* new_fluid_preset(FluidFont* font, FluidPresetName name, FluidPresetNumber bank,
                              FluidPresetNumber program, FluidStrike strike, FluidEndPreset end) {
    const bool whole = font != nullptr && name != nullptr && bank != nullptr && program != nullptr &&
                       strike != nullptr && end != nullptr;
    return whole ? make<FluidPreset>(font, name, bank, program, strike) : nullptr;
}

void delete_fluid_preset(FluidPreset* preset) {
    delete preset;
}

int fluid_preset_set_data(FluidPreset* preset, void* data) {
    return preset != nullptr ? give(&preset->data, data) : kFailed;
}

void* fluid_preset_get_data(FluidPreset* preset) {
    return preset != nullptr ? preset->data : nullptr;
}

const char* fluid_preset_get_name(FluidPreset* preset) {
    return preset != nullptr ? preset->name(preset) : nullptr;
}

int fluid_preset_get_banknum(FluidPreset* preset) {
    return preset != nullptr ? preset->bank(preset) : kFailed;
}

int fluid_preset_get_num(FluidPreset* preset) {
    return preset != nullptr ? preset->program(preset) : kFailed;
}

FluidFont* fluid_preset_get_sfont(FluidPreset* preset) {
    return preset != nullptr ? preset->font : nullptr;
}
