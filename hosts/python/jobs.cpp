// Whole renders.
#include <pybind11/stl.h>

#include <chrono>
#include <utility>

#include "hosts/python/calls.h"

namespace tutti::python {
namespace {

/// What a job's callbacks gather during a call, which has no GIL.
struct Listener {
    /// With the GIL, before each call.
    void prepare() {
        // Only the main thread handles signals, so no other need ever wait for the GIL.
        handlesSignals =
            py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>() ==
            PyThread_get_thread_ident();
        looked = std::chrono::steady_clock::now();
    }

    bool goesOn() noexcept {
        constexpr std::chrono::milliseconds kBetweenLooks{50};
        const auto now = handlesSignals ? std::chrono::steady_clock::now() : looked;
        if (now - looked < kBetweenLooks) {
            return true;
        }
        looked = now;
        const PyGILState_STATE state = PyGILState_Ensure();
        const bool raised = PyErr_CheckSignals() != 0;
        PyGILState_Release(state);
        return !raised;
    }

    py::list takeWarnings() {
        py::list lines;
        for (const std::string& line : std::exchange(warnings, {})) {
            lines.append(textOf(line.c_str()));
        }
        return lines;
    }

    bool handlesSignals = false;
    std::chrono::steady_clock::time_point looked;
    std::vector<std::string> warnings;
    std::vector<tutti_note> notes;
    std::vector<std::tuple<std::string, std::string, bool>> songs;
};

Listener& listenerAt(void* user) noexcept {
    return *static_cast<Listener*>(user);
}

struct Stream {
    std::int64_t read(const std::vector<py::buffer>& arrays, std::size_t frames) {
        std::vector<py::buffer_info> buffers;
        std::vector<float*> starts;
        for (const py::buffer& array : arrays) {
            const std::span<float> floats = floatsOf(buffers.emplace_back(array.request(true)));
            if (floats.size() < frames * channels ||
                arrays.size() != tutti_stream_get_info(stream.get())->outputs) {
                throw py::value_error("the arrays do not suit the stream");
            }
            starts.push_back(floats.data());
        }
        tutti_error error;
        listener->prepare();
        const std::int64_t count =
            withoutGil([&] { return tutti_stream_read(stream.get(), starts.data(), frames, &error); });
        if (count < 0) {
            raise(error, "SongError");
        }
        return count;
    }

    std::unique_ptr<Listener> listener = std::make_unique<Listener>();
    std::size_t channels = 2;
    Owned<tutti_stream, tutti_stream_close> stream;
};

/// Python keeps its song, banks and settings alive. It is used by one call at a time.
class Job {
public:
    Job(const Song* song, const Stack& stack, const Settings& settings, const py::dict& options)
        : job_{.song = song != nullptr ? song->get() : nullptr,
               .settings = settings.get(),
               .start = options["start"].cast<double>(),
               .duration = options["duration"].cast<std::optional<double>>().value_or(0),
               .fade = options["fade"].cast<double>(),
               .max_length = options["max_length"].cast<double>(),
               .loudness = options["loudness"].cast<double>(),
               .loops = options["loops"].cast<std::int32_t>(),
               .has_duration = !options["duration"].is_none(),
               .no_tail = !options["tail"].cast<bool>(),
               .allow_long = options["allow_long"].cast<bool>(),
               .stems = options["stems"].cast<bool>(),
               .mono = options["mono"].cast<bool>(),
               .normalize = options["normalize"].cast<bool>(),
               .labels = options["labels"].cast<bool>(),
               .progress = [](void* user, double) { return listenerAt(user).goesOn(); },
               .warn = [](void* user, const char* line) { listenerAt(user).warnings.emplace_back(line); }} {
        for (const auto& [bank, offset] : stack) {
            banks_.push_back({bank->get(), offset});
        }
    }

    Stream open() const {
        Stream result{.channels = job_.mono ? 1U : 2U};
        run(*result.listener, [&](const tutti_job& job, tutti_error* error) {
            result.stream.handle.reset(tutti_job_open(&job, sizeof job, error));
            return error->status;
        });
        return result;
    }

    py::tuple write(const std::string& path) const {
        Listener listener;
        tutti_summary summary{};
        run(listener, [&](const tutti_job& job, tutti_error* error) {
            return tutti_job_write(&job, sizeof job, path.c_str(), &summary, sizeof summary, error);
        });
        return py::make_tuple(summary.frames, summary.seconds, summary.peak, listener.takeWarnings());
    }

    py::bytes notes() const {
        Listener listener;
        run(listener, [](const tutti_job& job, tutti_error* error) {
            const auto take = [](void* user, const tutti_note* note) {
                listenerAt(user).notes.push_back(*note);
            };
            return tutti_job_list_notes(&job, sizeof job, take, error);
        });
        return {reinterpret_cast<const char*>(listener.notes.data()),
                listener.notes.size() * sizeof(tutti_note)};
    }

    py::list findSongs(const std::vector<std::string>& inputs, const std::string& folder) const {
        std::vector<const char*> names(inputs.size() + 1);
        std::ranges::transform(inputs, names.begin(), &std::string::c_str);
        Listener listener;
        run(listener, [&](const tutti_job& job, tutti_error* error) {
            const auto take = [](void* user, const char* song, const char* output, bool written) {
                listenerAt(user).songs.emplace_back(song, output, written);
            };
            return tutti_job_find_songs(&job, sizeof job, names.data(), folder.c_str(), take, error);
        });
        py::list found;
        for (const auto& [song, output, written] : listener.songs) {
            found.append(py::make_tuple(textOf(song.c_str()), textOf(output.c_str()), written));
        }
        return found;
    }

private:
    void run(Listener& listener, const auto& call) const {
        tutti_job job = job_;
        job.banks = banks_.data();
        job.bank_count = banks_.size();
        job.user = &listener;
        tutti_error error;
        listener.prepare();
        if (withoutGil([&] { return call(job, &error); }) != TUTTI_OK) {
            raise(error, "SongError");
        }
    }

    const tutti_job job_;
    std::vector<tutti_stacked_bank> banks_;
};

}  // namespace

void addJobs(py::module_& module) {
    py::class_<Stream>(module, "Stream")
        .def("read", &Stream::read)
        .def("take_warnings", [](Stream& stream) { return stream.listener->takeWarnings(); })
        .def_property_readonly(
            "frames", [](const Stream& stream) { return tutti_stream_get_info(stream.stream.get())->frames; })
        .def_property_readonly("channels", [](const Stream& stream) {
            const tutti_stream_info& info = *tutti_stream_get_info(stream.stream.get());
            return std::vector(info.channels, info.channels + (info.channels != nullptr ? info.outputs : 0));
        });
    py::class_<Job>(module, "Job")
        .def(py::init<const Song*, const Stack&, const Settings&, const py::dict&>(), py::keep_alive<1, 2>(),
             py::keep_alive<1, 3>(), py::keep_alive<1, 4>())
        .def("open", &Job::open)
        .def("write", &Job::write)
        .def("notes", &Job::notes)
        .def("find_songs", &Job::findSongs);
    module.attr("note_bytes") = sizeof(tutti_note);
}

}  // namespace tutti::python
