// A synthesizer's fonts and default modulators.
#include <cstring>

#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

template <class Result>
Result withFonts(FluidSynth* synth, Result failure, auto act) {
    return synth != nullptr ? attempt(failure, [&]() -> Result { return act(synth->fonts); }) : failure;
}

int failForId(int id) {
    return fail("no SoundFont has the id " + std::to_string(id));
}

int editDefaults(FluidSynth* synth, const FluidMod* mod, auto edit) {
    return withFonts(mod != nullptr ? synth : nullptr, kFailed, [&](FontStack& fonts) {
        const engine::Synth::Hold front = synth->engine.hold();
        const std::optional<banks::Modulator> modulator = fonts.modulators().convert(*mod);
        const bool done = modulator && edit(fonts.defaults(), *modulator);
        fonts.followDefaults();
        return result(done);
    });
}

}  // namespace

void fluid_synth_add_sfloader(FluidSynth* synth, FluidLoader* loader) {
    withFonts(loader != nullptr ? synth : nullptr, kFailed, [&](FontStack& fonts) {
        fonts.addLoader(*loader);
        return kOk;
    });
}

int fluid_synth_sfload(FluidSynth* synth, const char* name, int reselect) {
    return withFonts(name != nullptr ? synth : nullptr, kFailed, [&](FontStack& fonts) {
        FluidFont* font = fonts.read(name);
        return font != nullptr ? fonts.add(*font, 0, reselect != 0) : kFailed;
    });
}

int fluid_synth_sfreload(FluidSynth* synth, int id) {
    return withFonts(synth, kFailed, [&](FontStack& fonts) {
        const char* name = fluid_sfont_get_name(fonts.withId(id));
        FluidFont* font = name != nullptr ? fonts.read(name) : nullptr;
        if (font == nullptr) {
            return name != nullptr ? kFailed : failForId(id);
        }
        fonts.replace(id, *font);
        return id;
    });
}

int fluid_synth_sfunload(FluidSynth* synth, int id, int reselect) {
    return withFonts(synth, kFailed, [&](FontStack& fonts) {
        return fonts.remove(id, reselect != 0, true) ? kOk : failForId(id);
    });
}

int fluid_synth_add_sfont(FluidSynth* synth, FluidFont* font) {
    return withFonts(font != nullptr ? synth : nullptr, kFailed,
                     [&](FontStack& fonts) { return fonts.add(*font, 0, true); });
}

int fluid_synth_remove_sfont(FluidSynth* synth, FluidFont* font) {
    return withFonts(font != nullptr ? synth : nullptr, kFailed,
                     [&](FontStack& fonts) { return result(fonts.remove(fonts.idOf(*font), true, false)); });
}

int fluid_synth_sfcount(FluidSynth* synth) {
    return synth != nullptr ? static_cast<int>(synth->engine.hold()->banks().size()) : 0;
}

FluidFont* fluid_synth_get_sfont(FluidSynth* synth, unsigned place) {
    return withFonts<FluidFont*>(synth, nullptr, [&](FontStack& fonts) {
        const std::vector<FluidFont*> all = fonts.all();
        return place < all.size() ? all[place] : nullptr;
    });
}

FluidFont* fluid_synth_get_sfont_by_id(FluidSynth* synth, int id) {
    return withFonts<FluidFont*>(synth, nullptr, [&](FontStack& fonts) { return fonts.withId(id); });
}

FluidFont* fluid_synth_get_sfont_by_name(FluidSynth* synth, const char* name) {
    return withFonts<FluidFont*>(name != nullptr ? synth : nullptr, nullptr, [&](FontStack& fonts) {
        const std::vector<FluidFont*> all = fonts.all();
        const auto found = std::ranges::find_if(all, [&](FluidFont* font) {
            const char* own = font->name(font);
            return own != nullptr && std::strcmp(own, name) == 0;
        });
        return found != all.end() ? *found : nullptr;
    });
}

FluidPreset* fluid_synth_get_channel_preset(FluidSynth* synth, int channel) {
    return withFonts<FluidPreset*>(hasChannel(synth, channel) ? synth : nullptr, nullptr,
                                   [&](FontStack& fonts) { return fonts.presetOf(channel); });
}

int fluid_synth_set_bank_offset(FluidSynth* synth, int id, int offset) {
    return withFonts(synth, kFailed, [&](FontStack&) {
        return synth->engine.setBankOffset(id, offset) ? kOk : failForId(id);
    });
}

int fluid_synth_get_bank_offset(FluidSynth* synth, int id) {
    return withFonts(synth, 0, [&](FontStack&) { return synth->engine.bank(id).offset; });
}

// All samples of a font are in memory, so each preset that it has is as good as pinned.
int fluid_synth_pin_preset(FluidSynth* synth, int id, int bank, int program) {
    return withFonts(bank >= 0 ? synth : nullptr, kFailed, [&](FontStack& fonts) {
        return result(fluid_sfont_get_preset(fonts.withId(id), bank - synth->engine.bank(id).offset,
                                             program) != nullptr);
    });
}

int fluid_synth_unpin_preset(FluidSynth* synth, int id, int bank, int program) {
    return fluid_synth_pin_preset(synth, id, bank, program);
}

int fluid_synth_add_default_mod(FluidSynth* synth, const FluidMod* mod, int mode) {
    return editDefaults(mode == kOverwrite || mode == kAdd ? synth : nullptr, mod,
                        [&](auto& list, const auto& modulator) {
                            return addModulator(list, modulator, mode, kMostVoiceModulators);
                        });
}

int fluid_synth_remove_default_mod(FluidSynth* synth, const FluidMod* mod) {
    return editDefaults(synth, mod, [](auto& list, const banks::Modulator& modulator) {
        return std::erase_if(list, [&](const banks::Modulator& each) { return each.hasRouteOf(modulator); }) >
               0;
    });
}
