// Draws groups of horizontal bars on a logarithmic axis, as SVG.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>

namespace tutti::bench {

inline constexpr int kBarsInGroup = 3;

struct BarGroup {
    std::string name;
    std::array<double, kBarsInGroup> values{};
};

/// The axis runs from 10 to a million.
inline std::string barChart(std::string_view title, const std::array<const char*, kBarsInGroup>& series,
                            std::span<const BarGroup> groups) {
    constexpr std::array<const char*, kBarsInGroup> kColours{"#999999", "#0072b2", "#e69f00"};
    constexpr int kLeft = 140;
    constexpr int kTop = 56;
    constexpr int kDecade = 110;
    constexpr int kBar = 14;
    constexpr int kPitch = kBarsInGroup * kBar + 12;
    const int bottom = kTop + kPitch * static_cast<int>(groups.size());
    const auto text = [](double x, double y, const char* anchor, std::string_view content) {
        return fmt::format("<text x='{:.0f}' y='{:.0f}' text-anchor='{}'>{}</text>\n", x, y, anchor, content);
    };
    const auto box = [](double x, double y, double width, double height, const char* colour) {
        return fmt::format("<rect x='{:.0f}' y='{:.0f}' width='{:.0f}' height='{:.0f}' fill='{}'/>\n", x, y,
                           width, height, colour);
    };

    std::string svg = fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='{}' font-family='sans-serif' "
        "font-size='12'>\n",
        bottom + 28);
    svg += box(0, 0, 740, bottom + 28, "white") + text(kLeft, 18, "start", title);
    for (int i = 0; i < kBarsInGroup; ++i) {
        svg += box(kLeft + 100 * i, 28, 12, 12, kColours[i]) +
               text(kLeft + 100 * i + 17, 38, "start", series[i]);
    }
    for (int decade = 0; decade <= 5; ++decade) {
        svg += box(kLeft + decade * kDecade, kTop - 6, 1, bottom - kTop + 6, "#dddddd") +
               text(kLeft + decade * kDecade, bottom + 16, "middle", "10" + std::string(decade, '0'));
    }
    int y = kTop;
    for (const BarGroup& group : groups) {
        svg += text(kLeft - 8, y + 25, "end", group.name);
        for (int i = 0; i < kBarsInGroup; ++i) {
            const double width = std::max(0.0, std::log10(group.values[i]) - 1) * kDecade;
            svg +=
                box(kLeft, y + i * kBar, width, kBar - 2, kColours[i]) +
                text(kLeft + width + 4, y + i * kBar + 10, "start", fmt::format("{:.0f}", group.values[i]));
        }
        y += kPitch;
    }
    return svg + "</svg>\n";
}

}  // namespace tutti::bench
