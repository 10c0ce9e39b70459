// An LV2 host on lilv, which loads the built bundle as a workstation would.
#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/log/log.h>
#include <lv2/ui/ui.h>
#include <lv2/worker/worker.h>

#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "hosts/plugin/lv2/midnam.h"
#include "tests/hosts/plugin/host.h"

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

/// An activated instance. Its worker runs only in work(), so a test decides how slow it is.
class Lv2Host final : public Host {
public:
    /// Throws, with the log, if the plug-in refuses.
    explicit Lv2Host(const Options& options);
    ~Lv2Host() override;

    float& port(const std::string& symbol) { return values_.at(symbol); }
    void reactivate() override;
    void setExporting(bool exporting) override { port("freewheel") = exporting ? 1 : 0; }
    double control(std::size_t index) override { return port(std::string(plugin::kControls[index].port)); }

    window::PixelSize openWindow(std::uintptr_t parent, float scale) override;
    void resizeWindow(window::PixelSize size) override;
    void idle() override;
    void closeWindow() override;

    /// These two go out with the next block.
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
    SavedState save() override;
    bool load(const SavedState& state) override { return restore(state) == 0; }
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
    void runBlock(const Block& block) override;
    bool splitsBlocks() const override { return true; }
    template <class Interface>
    const Interface& extension(const char* uri) const {
        return *static_cast<const Interface*>(lilv_instance_get_extension_data(instance_, uri));
    }

    World& world_ = World::shared();
    const LilvPlugin* plugin_;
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

    // While the window is open.
    void* windowModule_ = nullptr;
    const LV2UI_Descriptor* windowCalls_ = nullptr;
    LV2UI_Handle window_ = nullptr;
    LV2UI_Touch touch_{};

    /// Filled inside run(), which must not allocate: packets, each after its size.
    Packet scheduled_;
    std::mutex mutex_;
    std::vector<Packet> orders_;
    std::vector<Packet> responses_;
};

}  // namespace tutti::test
