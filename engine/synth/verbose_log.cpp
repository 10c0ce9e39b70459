#include "engine/synth/verbose_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <chrono>
#include <string>
#include <thread>

namespace tutti::engine {
namespace {

constexpr std::size_t kLogCapacity = 8192;
constexpr std::chrono::milliseconds kLogPause{5};

/// Holds no pointer into a message or a bank: either may be gone by the time it is printed.
struct LogEntry {
    enum class What : std::uint8_t { Event, VoiceStart, VoiceEnd };

    What what = What::Event;
    midi::Kind kind = midi::Kind::NoteOff;
    int channel = 0;
    int first = 0;
    float second = 0;
    int slot = 0;
    Frame frame = 0;
    /// The frame as a time.
    double seconds = 0;
    std::chrono::steady_clock::time_point seen;
    std::array<char, 24> sample{};
};

std::string describeMessage(const LogEntry& entry) {
    using enum midi::Kind;
    switch (entry.kind) {
    case NoteOn:
    case NoteOff:
        return entry.kind == NoteOn && entry.second > 0
                   ? fmt::format("noteon key {} velocity {}", entry.first, entry.second)
                   : fmt::format("noteoff key {}", entry.first);
    case KeyPressure:
        return fmt::format("pressure key {} value {}", entry.first, entry.second);
    case Controller:
        return fmt::format("cc {} value {}", entry.first, entry.second);
    case Program:
        return fmt::format("prog {}", entry.first);
    case ChannelPressure:
        return fmt::format("pressure value {}", entry.second);
    case PitchBend:
        return fmt::format("pitch_bend {}", entry.second);
    case SysEx:
        return fmt::format("sysex of {} bytes", entry.first);
    default:
        return "reset";
    }
}

std::string describeEntry(const LogEntry& entry) {
    if (entry.what == LogEntry::What::Event) {
        return describeMessage(entry);
    }
    return fmt::format("voice {} {} key {} sample \"{}\"", entry.slot,
                       entry.what == LogEntry::What::VoiceStart ? "starts" : "ends", entry.first,
                       entry.sample.data());
}

class VerboseLog final : public Listener {
public:
    VerboseLog(double sampleRate, audio::Pace pace, std::FILE* out)
        : sampleRate_(sampleRate), pace_(pace), out_(out), printer_([this] { run(); }) {}

    ~VerboseLog() override {
        stopping_.store(true, std::memory_order_release);
        printer_.join();
    }

    void onEvent(Frame frame, const midi::Event& event) noexcept override {
        const bool sysex = event.kind == midi::Kind::SysEx;
        push({.kind = event.kind,
              .channel = event.channel,
              .first = sysex ? static_cast<int>(event.sysex.size()) : event.number,
              .second = event.value,
              .frame = frame});
    }

    void onVoiceStart(const midi::VoiceRecord& voice) noexcept override {
        push(entryFor(LogEntry::What::VoiceStart, voice, voice.start));
    }

    void onReport(const midi::VoiceRecord& voice, const Report& report) noexcept override {
        if (report.stage == EnvelopeStage::Finished) {
            push(entryFor(LogEntry::What::VoiceEnd, voice, report.frame));
        }
    }

    void onSampleRate(Frame from, double sampleRate) noexcept override {
        secondsAtZero_ += static_cast<double>(from) * (1 / sampleRate_ - 1 / sampleRate);
        sampleRate_ = sampleRate;
    }

private:
    static LogEntry entryFor(LogEntry::What what, const midi::VoiceRecord& voice, Frame frame) noexcept {
        LogEntry entry{.what = what,
                       .channel = voice.channel,
                       .first = voice.key,
                       .slot = static_cast<int>(voice.handle.slot),
                       .frame = frame};
        const std::string& name = voice.sample->name;
        std::copy_n(name.begin(), std::min(name.size(), entry.sample.size() - 1), entry.sample.begin());
        return entry;
    }

    /// The front half's mutex makes all callers one producer.
    void push(LogEntry entry) noexcept {
        entry.seconds = secondsAtZero_ + static_cast<double>(entry.frame) / sampleRate_;
        entry.seen = std::chrono::steady_clock::now();
        while (!queue_.push(entry)) {
            if (pace_ == audio::Pace::Live) {
                dropped_.fetch_add(1, std::memory_order_relaxed);
                return;
            }
            std::this_thread::sleep_for(kLogPause);
        }
    }

    void run() {
        // Acquire: whatever was pushed before the destructor began is there for the last round.
        while (!stopping_.load(std::memory_order_acquire)) {
            print();
            std::this_thread::sleep_for(kLogPause);
        }
        print();
    }

    void print() {
        std::string text;
        queue_.consume_all([&](const LogEntry& entry) {
            text += fmt::format("tutti: wall {:.6f} audio {:.6f} chan {} {}\n",
                                std::chrono::duration<double>(entry.seen - born_).count(), entry.seconds,
                                entry.channel, describeEntry(entry));
        });
        if (const std::uint64_t dropped = dropped_.exchange(0, std::memory_order_relaxed); dropped != 0) {
            text += fmt::format("tutti: the log fell behind and left out {} lines\n", dropped);
        }
        if (!text.empty()) {
            std::fwrite(text.data(), 1, text.size(), out_);
            std::fflush(out_);
        }
    }

    // These two are guarded by the front half's mutex.
    double sampleRate_;
    double secondsAtZero_ = 0;

    const audio::Pace pace_;
    std::FILE* const out_;
    const std::chrono::steady_clock::time_point born_ = std::chrono::steady_clock::now();
    boost::lockfree::spsc_queue<LogEntry> queue_{kLogCapacity};
    std::atomic<std::uint64_t> dropped_{0};
    std::atomic<bool> stopping_{false};
    std::thread printer_;
};

}  // namespace

std::unique_ptr<Listener> makeVerboseLog(double sampleRate, audio::Pace pace, std::FILE* out) {
    return std::make_unique<VerboseLog>(sampleRate, pace, out);
}

}  // namespace tutti::engine
