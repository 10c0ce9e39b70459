#pragma once

#include <clap/ext/gui.h>
#include <clap/ext/params.h>

#include "tests/hosts/plugin/host.h"

namespace tutti::test {

class ClapHost final : public Host {
public:
    /// Throws if the plug-in refuses.
    explicit ClapHost(const Options& options);
    ~ClapHost() override;

    void reactivate() override;
    void setExporting(bool exporting) override;
    double control(std::size_t index) override;
    SavedState save() override;
    bool load(const SavedState& state) override;
    window::PixelSize openWindow(std::uintptr_t parent, float scale) override;
    void resizeWindow(window::PixelSize size) override;
    void idle() override;
    void closeWindow() override;

    template <class Extension>
    const Extension& extension(const char* name) const {
        return *static_cast<const Extension*>(plugin->get_extension(plugin, name));
    }

    const clap_plugin* plugin = nullptr;
    /// Whether notes go as CLAP's own events.
    bool sendsNotes = false;

private:
    static const void* hostExtension(const clap_host* host, const char* name);
    void runBlock(const Block& block) override;

    clap_host host_{};
    int timers_ = 0;
};

}  // namespace tutti::test
