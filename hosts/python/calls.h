// How Python calls the C interface: without the GIL, and with its own exceptions.
#pragma once

#include <pybind11/pybind11.h>
#include <tutti/tutti.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace tutti::python {

namespace py = pybind11;

template <auto kEnd>
struct Ender {
    void operator()(auto* handle) const noexcept { kEnd(handle); }
};

/// Owns one of the C interface's handles.
template <class Handle, auto kEnd>
struct Owned {
    std::unique_ptr<Handle, Ender<kEnd>> handle;

    Handle* get() const noexcept { return handle.get(); }
};

using Bank = Owned<tutti_bank, tutti_bank_release>;
using Song = Owned<tutti_song, tutti_song_release>;
using Settings = Owned<tutti_settings, tutti_settings_destroy>;
/// Each with its offset.
using Stack = std::vector<std::pair<const Bank*, int>>;

/// The GIL is not taken back in a destructor, since that ends a daemon thread by unwinding it at exit.
auto withoutGil(const auto& call) {
    PyThreadState* state = PyEval_SaveThread();
    const auto result = call();
    PyEval_RestoreThread(state);
    return result;
}

/// It may hold a path, which need not be UTF-8.
py::str textOf(const char* bytes);
/// From an array that ends with null.
py::list linesOf(const char* const* lines);

/// Raises the exception for a failure. `ofFile` names the class of tutti._errors for a file that is at fault.
[[noreturn]] void raise(const tutti_error& error, const char* ofFile);
[[noreturn]] void raise(tutti_status status, const std::string& message);

/// Checks that it can be written as floats in a row, and how many it holds.
std::span<float> floatsOf(const py::buffer_info& buffer);

void addFiles(py::module_& module);
void addJobs(py::module_& module);
void addSynth(py::module_& module);

}  // namespace tutti::python
