#pragma once

#include <map>
#include <memory>
#include <vector>

#include "hosts/fluidsynth/fonts.h"

namespace tutti::fluid {

/// A synthesizer's banks as fonts, under the same ids, with its loaders and default modulators. Each member
/// takes the synthesizer's mutex, and reads and frees outside it.
class FontStack {
public:
    explicit FontStack(FluidSynth& synth);
    ~FontStack();

    /// It is asked before those that came earlier.
    void addLoader(FluidLoader& loader);
    /// Asks the loaders. Null if none can read it.
    FluidFont* read(const char* name);
    /// Takes the font over, and returns its id. Throws if there is no room.
    int add(FluidFont& font, int offset, bool reselect);
    /// The same in the place of another.
    void replace(int id, FluidFont& font);
    /// Without `ends`, the font is the program's again unless another synthesizer has it. False for an
    /// unknown id.
    bool remove(int id, bool reselect, bool ends);
    /// Lets go of all fonts and loaders.
    void close();

    /// The top comes first. It includes the banks that the shell or a song has put there.
    std::vector<FluidFont*> all();
    /// Null, and 0, if there is none.
    FluidFont* withId(int id);
    int idOf(const FluidFont& font);
    FluidPreset* presetOf(int channel);

    // The mutex is held for these three.
    ModulatorStore& modulators() noexcept { return modulators_; }
    std::vector<banks::Modulator>& defaults() noexcept { return defaults_; }
    /// Takes a change of those, or of a font's own, to new notes.
    void followDefaults();

private:
    struct Entry;
    using Entries = std::map<int, std::shared_ptr<Entry>>;

    std::shared_ptr<Entry> entryOf(FluidFont& font);
    void enter(int id, std::shared_ptr<Entry> entry);
    /// Catches up with what has happened to the stack in other ways. Returns what has gone, to be dropped
    /// later.
    Entries refresh();

    FluidSynth& synth_;
    Entries entries_;
    std::vector<FluidLoader*> loaders_;
    ModulatorStore modulators_;
    std::vector<banks::Modulator> defaults_;
};

}  // namespace tutti::fluid
