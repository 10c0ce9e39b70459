#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>

#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

constexpr Milliseconds kMeterInterval{100};
constexpr int kMeterCells = 40;
constexpr double kMeterFloorDb = -60;
constexpr std::size_t kMeterChannels = 16;

/// Keeps monitoring on while any session watches, and then leaves it as it was.
class MonitorUsers {
public:
    void enter(engine::Synth& synth) {
        const std::scoped_lock lock(mutex_);
        if (count_++ == 0) {
            wasOn_ = synth.monitor().isOn();
            synth.monitor().setOn(true);
        }
    }
    void leave(engine::Synth& synth) {
        const std::scoped_lock lock(mutex_);
        if (--count_ == 0) {
            synth.monitor().setOn(wasOn_);
        }
    }

private:
    std::mutex mutex_;
    int count_ = 0;
    bool wasOn_ = false;
};

double meterDecibels(float amplitude) {
    return 20 * std::log10(std::max(amplitude, 1e-6F));
}

/// Filled up to `solid`, with a mark at `mark`.
std::string meterBar(float solid, float mark) {
    const auto cells = [](float amplitude) {
        const double share = std::clamp(1 - meterDecibels(amplitude) / kMeterFloorDb, 0.0, 1.0);
        return static_cast<std::size_t>(std::lround(share * kMeterCells));
    };
    std::string bar(cells(solid), '#');
    bar.resize(kMeterCells, '.');
    if (cells(mark) > 0) {
        bar[cells(mark) - 1] = '|';
    }
    return bar;
}

std::string countersOf(const Snapshot& snapshot) {
    return fmt::format("voices {} load {:.1f}% xruns {} late {} refused {}", snapshot.voices.size(),
                       100 * snapshot.load, snapshot.xruns, snapshot.lateCommands, snapshot.refusedNotes);
}

/// Draws over the `drawn` lines above the cursor, and returns how many it has drawn now.
std::size_t drawMeters(Session& session, const Snapshot& snapshot, std::size_t drawn) {
    std::vector<std::string> rows{countersOf(snapshot) + "  (Enter stops)"};
    for (std::size_t side = 0; side < 2; ++side) {
        rows.push_back(fmt::format("{:8} {} {:6.1f} dB peak", side == 0 ? "left" : "right",
                                   meterBar(snapshot.rms[side], snapshot.peak[side]),
                                   meterDecibels(snapshot.peak[side])));
    }
    std::map<int, std::pair<int, float>> channels;  // their voices, and the highest envelope
    for (const VoiceSnapshot& voice : snapshot.voices) {
        if (channels.size() < kMeterChannels || channels.contains(voice.channel)) {
            auto& [count, level] = channels[voice.channel];
            ++count;
            level = std::max(level, voice.level);
        }
    }
    for (const auto& [channel, sounding] : channels) {
        rows.push_back(
            fmt::format("chan {:<3} {} {:4} voices", channel, meterBar(sounding.second, 0), sounding.first));
    }
    // Up, erase below, and no wrapping, which would spoil the count of lines.
    session.write(Stream::Output, (drawn > 0 ? fmt::format("\r\x1b[{}A", drawn) : "") + "\x1b[J\x1b[?7l");
    for (const std::string& row : rows) {
        session.print("{}", row);
    }
    session.write(Stream::Output, "\x1b[?7h");
    return rows.size();
}

void printReading(Session& session, const Snapshot& snapshot) {
    session.print("peak {:.1f} {:.1f} rms {:.1f} {:.1f} {}", meterDecibels(snapshot.peak[0]),
                  meterDecibels(snapshot.peak[1]), meterDecibels(snapshot.rms[0]),
                  meterDecibels(snapshot.rms[1]), countersOf(snapshot));
}

void printVoices(Session& session, const Snapshot& snapshot) {
    constexpr std::array kStages{"delay", "attack", "hold", "decay", "sustain", "release", "finished"};
    for (const VoiceSnapshot& voice : snapshot.voices) {
        session.print("chan {} key {} stage {} level {:.3f} position {}", voice.channel, voice.key,
                      kStages.at(static_cast<std::size_t>(voice.stage)), voice.level, voice.position);
    }
}

/// One that shows what earlier commands did.
Snapshot freshSnapshot(const Call& call) {
    constexpr Milliseconds kStep{5};
    constexpr Milliseconds kPatience{5000};
    // The first to come may have been under way before the call.
    Frame seen = std::max(call.synth().now(), call.synth().snapshot().frame);
    int newer = 0;
    for (Milliseconds waited{}; waited < kPatience && call.session.pause(kStep); waited += kStep) {
        if (Snapshot snapshot = call.synth().snapshot(); snapshot.frame > seen) {
            seen = snapshot.frame;
            if (++newer == 2) {
                return snapshot;
            }
        }
    }
    call.fail("no sound is being rendered");
}

void watch(const Call& call) {
    Session& session = call.session;
    if (call.size() > 0 && call.word(0) == "voices") {
        return printVoices(session, freshSnapshot(call));
    }
    const double seconds = call.size() > 0 ? call.number(0) : session.onTerminal() ? HUGE_VAL : 0;
    const auto began = std::chrono::steady_clock::now();
    std::size_t drawn = 0;
    for (Snapshot snapshot = freshSnapshot(call);; snapshot = call.synth().snapshot()) {
        call.synth().monitor().setOn(true);  // an OSC client that leaves switches it off
        if (session.onTerminal()) {
            drawn = drawMeters(session, snapshot, drawn);
        } else {
            printReading(session, snapshot);
        }
        if (std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() >= seconds ||
            session.interrupted(kMeterInterval)) {
            return;
        }
    }
}

}  // namespace

void addMonitorCommand(Shell& shell) {
    const auto handler = [users = std::make_shared<MonitorUsers>()](const Call& call) {
        users->enter(call.synth());
        const auto leave = [&](MonitorUsers* entered) { entered->leave(call.synth()); };
        const std::unique_ptr<MonitorUsers, decltype(leave)> guard(users.get(), leave);
        watch(call);
    };
    shell.add({"monitor", "general", "[seconds|voices]", "Show live meters, or list the voices", handler,
               completeWords({"voices"})});
}

}  // namespace tutti::shell
