#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "engine/profiler/generated_notes.h"
#include "engine/profiler/profiler.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

struct ProfileArguments {
    engine::NoteLoad load;
    int print = 0;
    int measures = 1;
    int milliseconds = 500;
};

/// What the commands of one synthesizer remember, for all its sessions.
class RememberedArguments {
public:
    /// Returns them as `change` left them. If it throws, they stay as they were.
    ProfileArguments update(const std::function<void(ProfileArguments&)>& change) {
        const std::scoped_lock lock(mutex_);
        ProfileArguments changed = arguments_;
        change(changed);
        return arguments_ = changed;
    }

private:
    std::mutex mutex_;
    ProfileArguments arguments_;
};

/// Waits for the audio thread, in short turns.
class RenderWatch {
public:
    explicit RenderWatch(const Call& call) : call_(call) {}

    /// False once the user has cancelled, or nothing has been rendered for a long time.
    bool turn() {
        // Several times the longest period at the lowest rate.
        constexpr std::chrono::seconds kStall{5};
        const auto time = std::chrono::steady_clock::now();
        if (const Frame now = call_.synth().now(); std::exchange(frame_, now) != now) {
            moved_ = time;
        }
        stalled_ = time - moved_ > kStall;
        cancelled_ = cancelled_ || call_.session.interrupted(Milliseconds(5));
        return !cancelled_ && !stalled_;
    }

    bool cancelled() const noexcept { return cancelled_; }
    bool stalled() const noexcept { return stalled_; }

private:
    const Call& call_;
    Frame frame_ = kNow;
    std::chrono::steady_clock::time_point moved_;
    bool cancelled_ = false;
    bool stalled_ = false;
};

std::string minutesAndSeconds(std::int64_t milliseconds) {
    return fmt::format("{}mn:{}s", milliseconds / 60000, milliseconds / 1000 % 60);
}

void takeMeasures(const Call& call, const ProfileArguments& arguments, engine::Profiler& profiler,
                  RenderWatch& watch) {
    call.session.print("Number of measures(n_prof):{}, duration of one measure(dur):{}ms", arguments.measures,
                       arguments.milliseconds);
    const std::int64_t each = arguments.milliseconds;
    for (int left = arguments.measures; left > 0 && !watch.cancelled(); --left) {
        call.session.print("\nProfiling time(mn:s): Total={}  Remainder={}, press <ENTER> to cancel",
                           minutesAndSeconds(each * arguments.measures), minutesAndSeconds(each * left));
        profiler.start(std::llround(arguments.milliseconds * call.synth().sampleRate() / 1000));
        std::optional<engine::Profile> profile;
        while (!profile && watch.turn()) {
            profile = profiler.result();
        }
        if (!profile) {
            return;
        }
        call.session.write(Stream::Output,
                           (arguments.print != 0 ? durationTable(*profile) : "") + loadTable(*profile));
    }
}

bool isPlaying(engine::Synth& synth) {
    return synth.activeVoices() > 0 || synth.transport().status().state == engine::Transport::State::Playing;
}

/// So that the next prof_start finds the synthesizer silent.
void stopNotes(const Call& call, std::optional<engine::GeneratedNotes>& notes) {
    const int voices = notes->voices();
    notes.reset();
    // They are gone long before that, so what still sounds then is someone else's.
    const Frame latest = call.synth().now() + 4 * kSpanFrames + std::llround(call.synth().sampleRate() / 2);
    for (RenderWatch watch(call); isPlaying(call.synth()) && call.synth().now() < latest && watch.turn();) {
    }
    call.session.print("Stopping {} voices...voices stopped", voices);
}

void runProfile(const Call& call, RememberedArguments& remembered) {
    engine::Profiler profiler(call.synth());
    const ProfileArguments arguments = remembered.update([&](ProfileArguments& changed) {
        changed.measures = call.size() > 0 ? call.integer(0, 1, 65535) : changed.measures;
        changed.milliseconds = call.size() > 1 ? call.integer(1, 1, 3600000) : changed.milliseconds;
    });
    RenderWatch watch(call);
    std::optional<engine::GeneratedNotes> notes;
    if (arguments.load.notes > 0 && isPlaying(call.synth())) {
        call.session.print("Warning: can't generate notes, please stop any playing");
    } else if (arguments.load.notes > 0) {
        notes.emplace(call.synth(), arguments.load, [&] { return watch.turn(); });
        call.session.print("{}", notes->describe());
    }
    takeMeasures(call, arguments, profiler, watch);
    if (watch.stalled()) {
        call.fail("no sound is being rendered, so there is nothing to measure");
    }
    if (watch.cancelled()) {
        call.session.print("Profiling cancelled.");
    }
    if (notes) {
        stopNotes(call, notes);
    }
}

void profStart(const Call& call, RememberedArguments& remembered) {
    try {
        runProfile(call, remembered);
    } catch (const engine::ProfilerError& error) {
        call.fail(error.what());
    }
}

void profShow(const Call& call, RememberedArguments& remembered) {
    const ProfileArguments now = remembered.update([](ProfileArguments&) {});
    call.session.print(" Notes:{}, bank:{}, prog:{}, print:{}, n_prof:{}, dur:{} ms", now.load.notes,
                       now.load.bank, now.load.program, now.print, now.measures, now.milliseconds);
}

void profSetNotes(const Call& call, RememberedArguments& remembered) {
    remembered.update([&](ProfileArguments& changed) {
        changed.load.notes = call.integer(0, 0, engine::NoteLoad::kMostNotes);
        if (call.size() > 1) {
            changed.load.bank = call.integer(1, 0, midi::kHighestBank);
            changed.load.program = call.integer(2, 0, 127);
        }
    });
}

void profSetPrint(const Call& call, RememberedArguments& remembered) {
    remembered.update([&](ProfileArguments& changed) { changed.print = call.integer(0, 0, 255); });
}

}  // namespace

void addProfileCommands(Shell& shell) {
    const auto remembered = std::make_shared<RememberedArguments>();
    const auto add = [&](const char* name, const char* usage, const char* help,
                         void (*handler)(const Call&, RememberedArguments&)) {
        shell.add({name, "profile", usage, help, [=](const Call& call) { handler(call, *remembered); }});
    };
    add("profile", "", "Show the arguments that prof_start will use", profShow);
    add("prof_set_notes", "nbr [bank prog]", "Choose the notes that prof_start generates", profSetNotes);
    add("prof_set_print", "mode", "Print the loads (0), or each probe too (1)", profSetPrint);
    add("prof_start", "[n_prof [dur]]", "Take n_prof measures of dur milliseconds each", profStart);
}

}  // namespace tutti::shell
