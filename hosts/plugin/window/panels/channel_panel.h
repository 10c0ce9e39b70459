#pragma once

#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// The sixteen channels, each with its preset, its meter and its mix.
class ChannelPanel {
public:
    /// Moves the meters on by that long.
    void follow(const plugin::View& view, double seconds) noexcept;
    void show(Ui& ui, Session& session, const Rect& rect);

private:
    void showRow(Ui& ui, Session& session, const Rect& rect, int number) const;

    std::array<float, plugin::kChannels> peaks_{};
};

}  // namespace tutti::window
