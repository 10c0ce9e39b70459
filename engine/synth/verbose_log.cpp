#include "engine/synth/verbose_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <string>

#include "engine/synth/log_printer.h"

namespace tutti::engine {
namespace {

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
        : sampleRate_(sampleRate),
          printer_(pace, out, [born = std::chrono::steady_clock::now()](const LogEntry& entry) {
              return fmt::format("tutti: wall {:.6f} audio {:.6f} chan {} {}",
                                 std::chrono::duration<double>(entry.seen - born).count(), entry.seconds,
                                 entry.channel, describeEntry(entry));
          }) {}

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

    void push(LogEntry entry) noexcept {
        entry.seconds = secondsAtZero_ + static_cast<double>(entry.frame) / sampleRate_;
        entry.seen = std::chrono::steady_clock::now();
        printer_.push(entry);
    }

    // These two are guarded by the front half's mutex.
    double sampleRate_;
    double secondsAtZero_ = 0;

    LogPrinter<LogEntry> printer_;
};

}  // namespace

std::unique_ptr<Listener> makeVerboseLog(double sampleRate, audio::Pace pace, std::FILE* out) {
    return std::make_unique<VerboseLog>(sampleRate, pace, out);
}

}  // namespace tutti::engine
