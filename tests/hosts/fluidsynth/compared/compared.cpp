#include "tests/hosts/fluidsynth/compared/compared.h"

#include <fcntl.h>
#include <unistd.h>

#include <regex>
#include <sstream>
#include <utility>

#include "tests/support/process.h"

namespace tutti::test {
namespace {

/// Names the file for the peer's results.
constexpr const char* kNotesVariable = "TUTTI_PEER_NOTES";

std::string variableOr(const char* name, const char* otherwise) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : otherwise;
}

}  // namespace

MidiEvent midiEvent(int status, int first, int second) {
    MidiEvent event(new_fluid_midi_event(), delete_fluid_midi_event);
    fluid_midi_event_set_type(event.get(), status < 0xF0 ? status & 0xF0 : status);
    fluid_midi_event_set_channel(event.get(), status < 0xF0 ? status & 0x0F : 0);
    fluid_midi_event_set_key(event.get(), first);
    fluid_midi_event_set_value(event.get(), second);
    return event;
}

int MidiNotes::handler(void* notes, FluidMidiEvent* event) {
    const int type = fluid_midi_event_get_type(event);
    std::string line = fmt::format("{:x} {}", type, fluid_midi_event_get_key(event));
    if (void* text = nullptr; fluid_midi_event_get_text(event, &text, nullptr) == fluid::kOk ||
                              fluid_midi_event_get_lyrics(event, &text, nullptr) == fluid::kOk) {
        line += fmt::format(" {}", static_cast<const char*>(text));
    } else if (type >= 0x80 && type < 0xF0) {
        line += fmt::format(" {} on {}", type < 0xC0 ? fluid_midi_event_get_value(event) : 0,
                            fluid_midi_event_get_channel(event));
    }
    auto& self = *static_cast<MidiNotes*>(notes);
    const std::scoped_lock lock(self.mutex_);
    self.lines_.push_back(line);
    return fluid::kOk;
}

std::vector<std::string> MidiNotes::take() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(lines_, {});
}

std::vector<short> sineWords() {
    std::vector<short> words;
    std::ranges::transform(sineFrames(), std::back_inserter(words),
                           [](float value) { return static_cast<short>(32767 * value); });
    return words;
}

std::string printedBy(const std::function<void()>& act) {
    const TempFolder folder;
    std::fflush(stdout);
    const int usual = dup(STDOUT_FILENO);
    const int file = creat((folder / "printed").c_str(), 0600);
    dup2(file, STDOUT_FILENO);
    close(file);
    act();
    std::fflush(stdout);
    dup2(usual, STDOUT_FILENO);
    close(usual);
    return readFile(folder / "printed");
}

bool Comparison::onPeer() {
    return std::getenv(kNotesVariable) != nullptr;
}

Comparison::Comparison() {
    REQUIRE((fluid_log_config == nullptr) == onPeer());  // which only the stand-in has
    if (onPeer()) {
        notes_.open(std::getenv(kNotesVariable));
        return;
    }
    const TempFolder peer;
    std::filesystem::create_symlink(variableOr("TUTTI_PEER", TUTTI_SYSTEM_FLUIDSYNTH),
                                    peer / "libfluidsynth.so.3");
    const std::string name = doctest::getContextOptions()->currentTest->m_name;
    const Finished run = runProcess(
        {std::filesystem::read_symlink("/proc/self/exe"),
         "--test-case=" + std::regex_replace(name, std::regex(","), "?")},
        {.environment = {
             fmt::format("{}={}", kNotesVariable, (peer / "notes").string()),
             fmt::format("LD_LIBRARY_PATH={}:{}", peer.path().string(), variableOr("LD_LIBRARY_PATH", "/")),
             "ASAN_OPTIONS=detect_leaks=0", "LD_DEBUG"}});
    CHECK_MESSAGE(run.exitCode == 0, "on FluidSynth's library:\n", run.output, run.errors);
    std::istringstream notes(readFile(peer / "notes"));
    for (std::string result; std::getline(notes, result, '\0');) {
        peerResults_.push_back(result);
    }
}

Comparison::~Comparison() {
    CHECK(peerResults_.empty());
}

void Comparison::compare(const char* file, int line, const char* expression, const std::string& value,
                         double tolerance) {
    const std::string place = fmt::format("{}:", line);
    if (onPeer()) {
        notes_ << place << value << '\0' << std::flush;
        return;
    }
    REQUIRE_MESSAGE((!peerResults_.empty() && peerResults_.front().starts_with(place)),
                    "FluidSynth's run did not come to line ", line);
    const std::string theirs = peerResults_.front().substr(place.size());
    peerResults_.pop_front();
    if (tolerance < 0 ? value != theirs : !(std::abs(std::stod(value) - std::stod(theirs)) <= tolerance)) {
        DOCTEST_ADD_FAIL_CHECK_AT(
            file, line, fmt::format("{}\n  Tutti:      {}\n  FluidSynth: {}", expression, value, theirs));
    }
}

}  // namespace tutti::test
