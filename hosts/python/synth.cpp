// A synthesizer that is played by events.
#include <pybind11/stl.h>

#include <mutex>

#include "hosts/python/calls.h"

namespace tutti::python {
namespace {

class Synth {
public:
    Synth(const Stack& stack, const Settings& settings) {
        tutti_error error;
        synth_.handle.reset(
            withoutGil([&] { return tutti_synth_create(settings.get(), TUTTI_OFFLINE, &error); }));
        if (synth_.get() == nullptr) {
            raise(error, "SettingError");
        }
        for (const auto& [bank, offset] : stack) {
            check(tutti_synth_add_bank(synth_.get(), bank->get(), offset, true), "the stack of banks");
        }
    }

    void send(std::int64_t offset, int kind, int channel, int number, float value) const {
        const tutti_event event{.kind = kind, .channel = channel, .number = number, .value = value};
        check(tutti_send(synth_.get(), checked(offset), &event), "the channel, key or value");
    }

    void sendMidi(std::int64_t offset, int port, std::string_view bytes) const {
        check(tutti_send_midi(synth_.get(), checked(offset), port,
                              reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()),
              "the port");
    }

    /// In the highest bank that has it.
    void selectPreset(int channel, int bank, int program, int banks) const {
        tutti_status status = TUTTI_ERROR_NOT_FOUND;
        for (int id = banks; id > 0 && status == TUTTI_ERROR_NOT_FOUND; --id) {
            status = tutti_select_preset(synth_.get(), channel, id, bank, program);
        }
        check(status == TUTTI_ERROR_NOT_FOUND ? TUTTI_ERROR_ARGUMENT : status,
              "the channel, or bank " + std::to_string(bank) + " with program " + std::to_string(program));
    }

    void set(const std::string& name, double value) const {
        check(tutti_synth_set(synth_.get(), name.c_str(), value), name);
    }

    double get(const std::string& name) const {
        double value = 0;
        check(tutti_synth_get(synth_.get(), name.c_str(), &value), name);
        return value;
    }

    void reset() const { check(tutti_reset(synth_.get()), "the reset"); }

    void render(const py::buffer& array) {
        const py::buffer_info buffer = array.request(true);
        const std::span<float> floats = floatsOf(buffer);
        check(withoutGil([&] {
                  const std::scoped_lock lock(rendering_);
                  return tutti_render(synth_.get(), floats.data(), 2, floats.size() / 2);
              }),
              "the array");
    }

    py::tuple stats() const {
        tutti_stats stats{};
        check(tutti_get_stats(synth_.get(), &stats, sizeof stats), "the synthesizer");
        return py::make_tuple(stats.frame, stats.voices, stats.silent);
    }

private:
    static void check(tutti_status status, const std::string& subject) {
        if (status < 0) {
            raise(status, subject + ": " +
                              (status == TUTTI_ERROR_ARGUMENT ? "out of range, or not there"
                                                              : tutti_status_text(status)));
        }
    }

    static std::uint32_t checked(std::int64_t offset) {
        check(std::in_range<std::uint32_t>(offset) ? TUTTI_OK : TUTTI_ERROR_ARGUMENT, "the offset");
        return static_cast<std::uint32_t>(offset);
    }

    Owned<tutti_synth, tutti_synth_destroy> synth_;
    /// One thread at a time may render.
    std::mutex rendering_;
};

}  // namespace

void addSynth(py::module_& module) {
    py::class_<Synth>(module, "Synth")
        .def(py::init<const Stack&, const Settings&>())
        .def("send", &Synth::send)
        .def("send_midi", &Synth::sendMidi)
        .def("select_preset", &Synth::selectPreset)
        .def("set", &Synth::set)
        .def("get", &Synth::get)
        .def("reset", &Synth::reset)
        .def("render", &Synth::render)
        .def("stats", &Synth::stats);
}

}  // namespace tutti::python
