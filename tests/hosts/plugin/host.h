// An LV2 host on lilv, which loads the built bundle as a workstation would.
#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/log/log.h>
#include <lv2/worker/worker.h>

#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "hosts/plugin/lv2/midnam.h"
#include "tests/support/sound.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {

inline constexpr const char* kStereoUri = "urn:tutti:lv2:stereo";
inline constexpr const char* kMultiUri = "urn:tutti:lv2:multi";

/// The bundle, and the URIDs that its instances share.
class World {
public:
    static World& shared();
    ~World();

    const LilvPlugin* plugin(const char* uri) const;
    LV2_URID urid(const char* uri);

    LilvWorld* const lilv = lilv_world_new();
    LV2_URID_Map map{};
    LV2_URID_Unmap unmap{};

private:
    World();

    std::mutex mutex_;
    std::deque<std::string> uris_;
};

struct MidiEvent {
    /// From the start of the call that plays it.
    int frame = 0;
    std::vector<std::uint8_t> bytes;
};

/// An activated instance. Its worker runs only in work(), so a test decides how slow it is.
class Instance {
public:
    struct Options {
        const char* uri = kStereoUri;
        double rate = 44100;
        /// Restored before activation. If empty, nothing is.
        std::filesystem::path bank;
        /// Gain 1 and no effects.
        bool dry = true;
    };

    /// Throws, with the log, if the plug-in refuses.
    explicit Instance(const Options& options);
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;
    ~Instance();

    float& port(const std::string& symbol) { return values_.at(symbol); }
    /// Runs blocks of these sizes in turn. One Sound for each output.
    std::vector<Sound> playOutputs(const std::vector<MidiEvent>& events, int frames,
                                   const std::vector<int>& blocks = {256});
    Sound play(const std::vector<MidiEvent>& events, int frames, const std::vector<int>& blocks = {256}) {
        return playOutputs(events, frames, blocks).front();
    }
    void reactivate();

    /// These three go out with the next block.
    void startTransport() { rolling_ = true; }
    void chooseBank(const std::filesystem::path& path) { chosen_.push_back(path); }
    void askForBank() { asking_ = true; }
    /// [any thread] Does the work that was scheduled. The responses arrive after the next block.
    void work();
    /// Chooses a bank and runs until it has arrived.
    void loadBank(const std::filesystem::path& path);

    /// Into `folder`, as state.ttl.
    void saveTo(const std::filesystem::path& folder);
    void restoreFrom(const std::filesystem::path& folder);
    /// Without lilv and without mapped paths: the text under each key. These are safe on any thread.
    std::map<std::string, std::string> save();
    int restore(const std::map<std::string, std::string>& properties, const char* type = LV2_ATOM__String);

    std::string midnam();
    std::string model();

    /// Whether schedule_work() fails, as when the host's ring is full.
    bool workerFull = false;
    std::uint32_t notifyRoom = 8192;
    std::string log;
    /// Each path that the notify port has told.
    std::vector<std::string> told;
    int midnamUpdates = 0;

private:
    using Packet = std::vector<char>;

    void connectPorts();
    void runBlock(std::span<const MidiEvent> events, int start, int frames);
    template <class Interface>
    const Interface& extension(const char* uri) const {
        return *static_cast<const Interface*>(lilv_instance_get_extension_data(instance_, uri));
    }

    World& world_ = World::shared();
    const LilvPlugin* plugin_;
    const double rate_;
    LilvInstance* instance_ = nullptr;

    LV2_Worker_Schedule schedule_{};
    LV2_Log_Log logger_{};
    lv2::MidnamUpdate midnamUpdate_{};

    std::map<std::string, float> values_;
    std::vector<std::uint32_t> audioPorts_;
    std::vector<std::uint64_t> events_ = std::vector<std::uint64_t>(1 << 17);
    std::vector<std::uint64_t> notify_ = std::vector<std::uint64_t>(1 << 11);
    std::vector<std::string> chosen_;
    bool asking_ = false;
    bool rolling_ = false;

    /// Filled inside run(), which must not allocate: packets, each after its size.
    Packet scheduled_;
    std::mutex mutex_;
    std::vector<Packet> orders_;
    std::vector<Packet> responses_;
};

}  // namespace tutti::test
