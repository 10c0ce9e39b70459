#pragma once

#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>

#include "hosts/plugin/vst3/object.h"
#include "tests/hosts/plugin/host.h"

namespace tutti::test {

/// It turns controllers into parameters through the plug-in's mapping, and programs through its units.
class Vst3Host final : public Host {
public:
    /// Throws if the plug-in refuses.
    explicit Vst3Host(const Options& options);
    ~Vst3Host() override;

    void reactivate() override;
    void setExporting(bool exporting) override { exporting_ = exporting; }
    double control(std::size_t index) override;
    SavedState save() override;
    bool load(const SavedState& state) override;
    window::PixelSize openWindow(std::uintptr_t parent, float scale) override;
    void resizeWindow(window::PixelSize size) override;
    void idle() override;
    void closeWindow() override;

    vst3::Held<v3_component> component;
    vst3::Held<v3_edit_controller> controller;
    /// How many outputs get buffers.
    int connected;

    // What it is to the plug-in: the handler of edits, the window's frame and the loop of events.
    std::array<vst3::Facet, 4> facets;
    std::atomic<std::uint32_t> references{1};
    vst3::Held<v3_timer_handler> timer;

private:
    void runBlock(const Block& block) override;
    v3_param_id parameterFor(const std::vector<std::uint8_t>& bytes) const;

    vst3::Held<v3_audio_processor> processor_;
    vst3::Held<v3_plugin_view> view_;
    std::array<v3_param_id, 16> programs_{};
    bool exporting_ = false;
};

}  // namespace tutti::test
