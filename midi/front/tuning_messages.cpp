#include "midi/front/tuning_messages.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "midi/sysex.h"

namespace tutti::midi {
namespace {

using Data = std::span<const std::uint8_t>;

enum Format : std::uint8_t {
    kRequest = 0,
    kKeyDump = 1,
    kNoteChange = 2,
    kBankRequest = 3,
    kBankKeyDump = 4,
    kOctaveDump = 5,
    kFineOctaveDump = 6,
    kBankNoteChange = 7,
    kScale = 8,
    kFineScale = 9,
};

constexpr std::size_t kNameSize = 16;
constexpr std::size_t kPitchSize = 3;

/// A semitone and 14 bits of its fraction.
void readPitch(Data data, Cents& pitch) {
    const bool unchanged = data[0] == 127 && data[1] == 127 && data[2] == 127;
    if (!unchanged) {
        pitch = 100 * (static_cast<float>(data[0]) + static_cast<float>(128 * data[1] + data[2]) / 16384);
    }
}

std::size_t octaveSize(bool fine) {
    return fine ? 24 : 12;
}

std::array<Cents, 12> readOctave(Data data, bool fine) {
    std::array<Cents, 12> offsets{};
    for (std::size_t note = 0; note < offsets.size(); ++note) {
        offsets[note] =
            fine ? static_cast<float>(128 * data[2 * note] + data[2 * note + 1] - cc::kWideCentre) * 100 /
                       cc::kWideCentre
                 : static_cast<float>(data[note] - cc::kCentre);
    }
    return offsets;
}

void readName(Data data, Tuning& tuning) {
    std::array<char, kNameSize> name{};
    std::ranges::transform(data.first(kNameSize), name.begin(), [](std::uint8_t byte) {
        return byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : ' ';
    });
    const std::string_view text(name.data(), name.size());
    tuning.rename(text.substr(0, text.find_last_not_of(' ') + 1));
}

/// `data` follows the tuning program.
const Tuning* editTuning(int format, int bank, int program, Data data, Tunings& tunings) {
    const bool changes = format == kNoteChange || format == kBankNoteChange;
    const bool octave = format == kOctaveDump || format == kFineOctaveDump;
    const bool fine = format == kFineOctaveDump;
    const std::size_t needed = changes ? 1 : kNameSize + (octave ? octaveSize(fine) : kKeys * kPitchSize);
    Tuning* tuning = data.size() >= needed ? tunings.edit(bank, program) : nullptr;
    if (tuning == nullptr) {
        return nullptr;
    }
    if (changes) {
        const std::size_t count = std::min<std::size_t>(data[0], (data.size() - 1) / (1 + kPitchSize));
        for (std::size_t i = 0; i < count; ++i) {
            const Data change = data.subspan(1 + i * (1 + kPitchSize));
            readPitch(change.subspan(1), tuning->pitches[change[0]]);
        }
        return tuning;
    }
    readName(data, *tuning);
    if (octave) {
        tuning->setOctave(readOctave(data.subspan(kNameSize), fine));
    } else {
        for (int key = 0; key < kKeys; ++key) {
            readPitch(data.subspan(kNameSize + key * kPitchSize), tuning->pitches[key]);
        }
    }
    return tuning;
}

std::bitset<kPortChannels> tuneScales(Data data, bool fine, std::span<Channel> port) {
    constexpr std::size_t kMaskSize = 3;
    if (data.size() < kMaskSize + octaveSize(fine)) {
        return {};
    }
    const std::bitset<kPortChannels> chosen(data[0] << 14 | data[1] << 7 | data[2]);
    for (int channel = 0; channel < kPortChannels; ++channel) {
        if (chosen[channel]) {
            port[channel].scaleTuning = readOctave(data.subspan(kMaskSize), fine);
        }
    }
    return chosen;
}

}  // namespace

bool changesTuning(int format) noexcept {
    return format != kRequest && format != kBankRequest && format <= kFineScale;
}

std::optional<TuningDump> answerTuningRequest(Data message, const Tunings& tunings) noexcept {
    constexpr int kTuningMessages = 0x08'00;
    const SysEx sysex = SysEx::decode(message);
    const bool banked = sysex.address == kTuningMessages + kBankRequest;
    if (sysex.family != SysEx::Family::NonRealTime ||
        (!banked && sysex.address != kTuningMessages + kRequest) || sysex.values.size() != (banked ? 2 : 1)) {
        return std::nullopt;
    }
    const std::optional<Tuning> tuning =
        tunings.listed(banked ? sysex.values.front() : 0, sysex.values.back());
    if (!tuning) {
        return TuningDump();
    }
    TuningDump dump(message.begin(), message.end());
    dump[3] = banked ? kBankKeyDump : kKeyDump;
    for (std::size_t i = 0; i < kNameSize; ++i) {
        dump.push_back(i < tuning->name().size() ? tuning->name()[i] & 127 : ' ');
    }
    for (const Cents pitch : tuning->pitches) {
        constexpr long kUnchanged = (1 << 21) - 1;
        const long steps = std::clamp(std::lround(pitch * 16384.0 / 100), 0L, kUnchanged - 1);
        for (const int shift : {14, 7, 0}) {
            dump.push_back(steps >> shift & 127);
        }
    }
    dump.push_back(std::accumulate(dump.begin(), dump.end(), 0, std::bit_xor()));
    return dump;
}

Retuned receiveTuningMessage(int format, Data data, Tunings& tunings, std::span<Channel> port) noexcept {
    if (data.size() < 2) {
        return {};
    }
    switch (format) {
    case kKeyDump:
    case kNoteChange:
        return {.tuning = editTuning(format, 0, data[0], data.subspan(1), tunings)};
    case kBankKeyDump:
    case kOctaveDump:
    case kFineOctaveDump:
    case kBankNoteChange:
        return {.tuning = editTuning(format, data[0], data[1], data.subspan(2), tunings)};
    case kScale:
    case kFineScale:
        return {.channels = tuneScales(data, format == kFineScale, port)};
    default:
        return {};
    }
}

}  // namespace tutti::midi
