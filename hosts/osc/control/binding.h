// What MIDI learn makes, and the file that keeps it.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "base/text_file.h"
#include "hosts/osc/control/control.h"

namespace tutti::osc {

/// A MIDI controller that moves a control.
struct Binding {
    Control control;
    /// The control's values with the controller at 0 and at 127. `low` may be the greater.
    double low = 0;
    double high = 0;
    int channel = 0;
    int controller = 0;

    /// Over the whole range, and without a controller yet.
    static Binding to(Control control) noexcept;
    /// Throws std::runtime_error unless both are in the control's range, and differ.
    static Binding to(Control control, double low, double high);

    /// For a controller value from 0 to 127, on the control's scale.
    double valueAt(int position) const noexcept;
    /// As a line of the file, without its end.
    std::string text() const;

    bool operator==(const Binding&) const = default;
};

/// False for the numbers that no knob sends: bank selection, the choice of an RPN or NRPN, and the modes.
bool isLearnable(int controller) noexcept;

/// Throws std::runtime_error, naming the file, the line and the cause.
std::vector<Binding> decodeBindings(const TextFile& file);
std::string encodeBindings(std::span<const Binding> bindings);

inline std::vector<Binding> readBindings(const std::filesystem::path& path) {
    return decodeBindings(TextFile(path));
}

/// Writes the file whole or not at all. Throws std::runtime_error, also rather than replace a file of
/// another kind or version.
void writeBindings(const std::filesystem::path& path, std::span<const Binding> bindings);

}  // namespace tutti::osc
