// What the tests' hosts for LV2, CLAP and VST3 have in common. Each loads the built plug-in as a workstation
// would.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "hosts/plugin/window/pixel_size.h"
#include "tests/support/sound.h"

namespace tutti::test {

/// LV2's keys. The other formats have only the first.
inline constexpr const char* kSetupKey = "urn:tutti:lv2:setup";
inline constexpr const char* kBankKey = "urn:tutti:lv2:bank";

struct MidiEvent {
    /// From the start of the call that plays it.
    int frame = 0;
    std::vector<std::uint8_t> bytes;
};

struct ControlEvent {
    int frame = 0;
    /// In plugin::kControls.
    std::size_t index = 0;
    /// In the setting's unit.
    double value = 0;
};

using SavedState = std::map<std::string, std::string>;

/// An activated instance.
class Host {
public:
    struct Options {
        bool multi = false;
        double rate = 44100;
        /// Restored before activation. If empty, nothing is.
        std::filesystem::path bank;
        /// Gain 1 and no effects.
        bool dry = true;
    };

    explicit Host(const Options& options) : rate_(options.rate), outputs_(options.multi ? 16 : 1) {}
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    virtual ~Host() = default;

    /// Runs blocks of these sizes in turn. One Sound for each output.
    std::vector<Sound> playOutputs(const std::vector<MidiEvent>& events, int frames,
                                   const std::vector<int>& blocks = {256});
    Sound play(const std::vector<MidiEvent>& events, int frames, const std::vector<int>& blocks = {256}) {
        return playOutputs(events, frames, blocks).front();
    }
    virtual void reactivate() = 0;
    virtual void setExporting(bool exporting) = 0;
    /// From the next block on, at 150 beats a minute and half a beat into its bar.
    void startTransport() { rolling_ = true; }
    /// As the host would show it, in the setting's unit.
    virtual double control(std::size_t index) = 0;

    // These two are safe on any thread.
    virtual SavedState save() = 0;
    virtual bool load(const SavedState& state) = 0;

    /// Inside that X window. Returns the size that the plug-in asks for. A scale of 0 is not told.
    virtual window::PixelSize openWindow(std::uintptr_t parent, float scale = 0) = 0;
    virtual void resizeWindow(window::PixelSize size) = 0;
    virtual void idle() = 0;
    virtual void closeWindow() = 0;

    /// For the next call that plays, in order.
    std::vector<ControlEvent> automation;
    /// What the plug-in has told of its controls: `(` for a grab, `m` for a move and `)` for letting go.
    std::string gestures = std::string(1024, ' ').erase();
    /// Whether it has said that there is something new to save.
    bool dirty = false;

protected:
    struct Block {
        std::span<float*> channels;
        int frames = 0;
        /// Their frames count from `start`.
        std::span<const MidiEvent> events;
        std::span<const ControlEvent> controls;
        int start = 0;
    };

    virtual void runBlock(const Block& block) = 0;
    /// Whether it has to begin a new block for each change of a control.
    virtual bool splitsBlocks() const { return false; }
    /// For a format that saves its controls.
    static SavedState stateFor(const Options& options);

    const double rate_;
    const int outputs_;
    bool rolling_ = false;
    /// Since the transport started.
    std::int64_t rolled_ = 0;
};

/// The symbol of a module, which stays loaded.
void* symbolOf(const char* module, const char* name);

std::unique_ptr<Host> lv2Host(const Host::Options& options);
std::unique_ptr<Host> clapHost(const Host::Options& options);
std::unique_ptr<Host> vst3Host(const Host::Options& options);

struct Format {
    const char* name;
    std::unique_ptr<Host> (*host)(const Host::Options& options);
};

inline constexpr Format kFormats[] = {{"LV2", lv2Host}, {"CLAP", clapHost}, {"VST3", vst3Host}};

}  // namespace tutti::test
