#include "hosts/cli/live_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>
#include <utility>

#include "base/os/system.h"
#include "engine/live/live_synth.h"
#include "engine/offline/prediction.h"
#include "engine/settings/configuration.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"
#include "hosts/cli/live_module.h"
#include "hosts/cli/live_shell.h"
#include "hosts/cli/remote_control.h"
#include "hosts/cli/render_task.h"
#include "hosts/cli/window/live_window.h"
#include "hosts/devices/device_session.h"
#include "hosts/devices/listing.h"

namespace tutti::cli {
namespace {

constexpr auto kSessionTick = std::chrono::milliseconds(20);
/// After the songs, this much silence ends the session. Sound that goes on is faded after the longer time.
constexpr double kClosingSilenceSeconds = 0.1;
constexpr double kLongestTailSeconds = 10;

devices::Reporter reporterFor(bool quiet, std::atomic<bool>& failed) {
    return {.note =
                [quiet](const std::string& text) {
                    if (!quiet) {
                        printLine(text);
                    }
                },
            .warn = [](const std::string& text) { printWarning(text); },
            .fail =
                [&failed](const std::string& text) {
                    printError(text);
                    failed = true;
                }};
}

void stackBanks(const std::vector<engine::StackedBank>& banks, engine::Synth& synth,
                const devices::Reporter& reporter) {
    for (const engine::StackedBank& stacked : banks) {
        reporter.note(fmt::format("Bank: {}", stacked.bank->source()));
    }
    synth.addBanks(banks);
}

/// Returns how many could not be read.
std::size_t queueSongs(const LiveOptions& options, engine::Transport& transport) {
    std::size_t failures = 0;
    for (const std::filesystem::path& path : options.songs) {
        try {
            printWarnings(transport.load(path));
        } catch (const std::runtime_error& error) {
            printError(error.what());
            ++failures;
        }
    }
    return failures;
}

/// Reads what the first song plays at its start, so that those notes need not wait for the loader.
void loadOpening(const LiveOptions& options, engine::Synth& synth) {
    constexpr double kOpeningSeconds = 3;
    engine::RenderJob job{synth.settings(), {}, {synth.transport().status().song}, {.start = options.start}};
    for (const midi::LoadedBank& loaded : synth.banks()) {
        job.banks.push_back({loaded.bank, loaded.offset});
    }
    const auto frames =
        static_cast<Frame>(kOpeningSeconds * std::max(options.tempo, 1.0) * synth.sampleRate());
    printWarnings(engine::loadSamples(engine::predictSamples(job, frames), os::availableCores()));
}

/// Tells of a load that takes long, about once a second and in whole lines, which a shell's prompt survives.
class LoadNotes {
public:
    void follow(const std::optional<engine::SampleLoader::Progress>& progress,
                const devices::Reporter& reporter) {
        const auto now = std::chrono::steady_clock::now();
        if (!progress) {
            due_ = now + kInterval;
            if (std::exchange(told_, false)) {
                reporter.note("Loading: done");
            }
        } else if (now >= due_) {
            reporter.note(fmt::format("Loading {}: {:.0f} %", progress->source, 100 * progress->share));
            due_ = now + kInterval;
            told_ = true;
        }
    }

private:
    static constexpr std::chrono::seconds kInterval{1};

    std::chrono::steady_clock::time_point due_ = std::chrono::steady_clock::now() + kInterval;
    bool told_ = false;
};

void cueSongs(const LiveOptions& options, engine::Transport& transport) {
    transport.setLoops(options.loops);
    transport.setSpeed(options.tempo);
    if (options.start > 0) {
        transport.seek(options.start, engine::Transport::HeldKeys::Restart);
    }
}

/// Names each song as it begins. Returns the song that plays.
std::shared_ptr<const midi::Song> announceSong(engine::Synth& synth, const midi::Song* announced,
                                               const devices::Reporter& reporter) {
    std::shared_ptr<const midi::Song> song = synth.transport().status().song;
    if (song && song.get() != announced) {
        reporter.note(fmt::format("Playing {} ({})", song->source(), formatTime(song->seconds())));
    }
    return song;
}

bool songsHaveDiedAway(engine::LiveSynth& live) {
    const engine::TransportStatus now = live.synth().transport().status();
    const Frame end = now.endFrame;
    const auto secondsSince = [&](Frame frame) {
        return static_cast<double>(live.synth().now() - frame) / live.synth().sampleRate();
    };
    return !now.song || (now.state == engine::Transport::State::Finished &&
                         (secondsSince(std::max(end, live.lastAudible())) > kClosingSilenceSeconds ||
                          secondsSince(end) > kLongestTailSeconds));
}

/// A device sets `failed`, perhaps only as it closes.
int playLive(const LiveOptions& options, std::atomic<bool>& failed) {
    const devices::Reporter reporter = reporterFor(options.quiet, failed);
    // Unless banks are named, a window brings those that it remembers.
    const bool namesBanks = !options.banks.empty() || options.settings.given(engine::Param::DefaultBank);
    std::vector<engine::StackedBank> banks;
    if (namesBanks || !options.window) {
        banks = openBanks(options.banks, options.settings, options.songs);
    }
    devices::silenceLibraries();
    const auto makeSynth = [&](const engine::Settings& settings) {
        return std::make_unique<engine::LiveSynth>(settings, engine::SynthOptions{},
                                                   reporter.madePrintable().warn);
    };
    const auto window =
        options.window ? std::make_unique<LiveWindow>(options.settings, reporter, makeSynth) : nullptr;
    std::optional<devices::DeviceSession> plain;
    devices::DeviceSession& session =
        window ? window->session()
               : plain.emplace(
                     options.settings, reporter, makeSynth,
                     options.fluidSynthPorts ? devices::PortNames::FluidSynth : devices::PortNames::Tutti);
    auto& live = static_cast<engine::LiveSynth&>(session.source());
    engine::Synth& synth = live.synth();
    stackBanks(std::exchange(banks, {}), synth, reporter);  // so that unloading one frees it
    const std::size_t unreadSongs = queueSongs(options, synth.transport());
    if (options.exitAfterSongs && unreadSongs > 0 && unreadSongs == options.songs.size()) {
        return kExitFailure;
    }

    catchInterrupts();
    if (window) {
        window->open(!options.songs.empty());
    }
    session.start();
    cueSongs(options, synth.transport());
    RemoteControl remote(options, live);
    shell::Shell commands(synth);
    remote.addCommandsTo(commands);
    if (options.prepare) {
        options.prepare(commands);
    }
    if (synth.transport().status().song) {
        loadOpening(options, synth);
        synth.transport().play();
    }
    const LiveShell shell(commands, options);

    std::shared_ptr<const midi::Song> song;
    LoadNotes loadNotes;
    while (!wasInterrupted() && !failed && !shell.hasQuit() &&
           !((options.exitAfterSongs || shell.endsWithSongs()) && songsHaveDiedAway(live))) {
        song = announceSong(synth, song.get(), reporter);
        loadNotes.follow(live.loader().progress(), reporter);
        if (!window) {
            std::this_thread::sleep_for(kSessionTick);
        } else if (!window->idle()) {
            break;
        }
    }
    // A signal is the ordinary end of a live session, but it cuts a playlist short.
    if (options.exitAfterSongs) {
        throwIfInterrupted();
    }
    return options.exitAfterSongs && unreadSongs > 0 ? kExitFailure : 0;
}

}  // namespace

int runLiveSession(const LiveOptions& options) {
    std::atomic<bool> failed{false};
    const int code = playLive(options, failed);
    return failed ? kExitFailure : code;
}

std::string deviceList() {
    return devices::listDevices();
}

extern "C" const LiveModule tutti_live_module{runLiveSession, deviceList, oscPortList};

}  // namespace tutti::cli
