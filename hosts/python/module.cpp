// tutti._native, which the package wraps. Its stub, _native.pyi, says what it has.
#include "hosts/python/calls.h"

namespace tutti::python {
namespace {

[[noreturn]] void raiseAs(tutti_status status, const char* message, const char* ofFile) {
    if (status != TUTTI_ERROR_CANCELLED) {  // which a signal's handler has raised its own for
        const char* name = status == TUTTI_ERROR_FILE       ? ofFile
                           : status == TUTTI_ERROR_WRITE    ? "WriteError"
                           : status == TUTTI_ERROR_TOO_LONG ? "SongTooLongError"
                           : status == TUTTI_ERROR_SETTING || status == TUTTI_ERROR_NOT_FOUND ? "SettingError"
                                                                                              : "Error";
        const py::object type = status == TUTTI_ERROR_ARGUMENT
                                    ? py::reinterpret_borrow<py::object>(PyExc_ValueError)
                                    : py::module_::import("tutti._errors").attr(name);
        PyErr_SetObject(type.ptr(), textOf(message).ptr());
    }
    throw py::error_already_set();
}

}  // namespace

py::str textOf(const char* bytes) {
    return py::reinterpret_steal<py::str>(PyUnicode_DecodeFSDefault(bytes));
}

py::list linesOf(const char* const* lines) {
    py::list list;
    for (; *lines != nullptr; ++lines) {
        list.append(textOf(*lines));
    }
    return list;
}

void raise(const tutti_error& error, const char* ofFile) {
    raiseAs(error.status, error.message, ofFile);
}

void raise(tutti_status status, const std::string& message) {
    raiseAs(status, message.c_str(), "Error");
}

std::span<float> floatsOf(const py::buffer_info& buffer) {
    if (buffer.format != py::format_descriptor<float>::format() ||
        PyBuffer_IsContiguous(buffer.view(), 'C') == 0) {
        throw py::value_error("the array is not of contiguous float32");
    }
    return {static_cast<float*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

}  // namespace tutti::python

PYBIND11_MODULE(_native, module) {
    module.attr("version") = tutti_version();
    tutti::python::addFiles(module);
    tutti::python::addJobs(module);
    tutti::python::addSynth(module);
}
