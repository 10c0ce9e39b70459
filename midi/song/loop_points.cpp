#include "midi/song/loop_points.h"

#include "base/printable.h"

namespace tutti::midi {
namespace {

enum LoopController {
    kDesignation = 110,
    kRpgMakerStart,
    kTrackStart = 116,
    kTrackEnd,
    kGlobalStart,
    kGlobalEnd
};

/// Whatever its case, and with or without blanks, dashes and underscores.
bool spells(ByteView text, std::string_view word) noexcept {
    std::array<char, 16> letters{};
    std::size_t count = 0;
    for (const std::uint8_t byte : text) {
        if (byte > ' ' && byte != '_' && byte != '-' && count < letters.size()) {
            letters[count++] = static_cast<char>(byte);
        }
    }
    return sameWord({letters.data(), count}, word);
}

}  // namespace

void LoopFinder::take(const TrackEvent& event, Tick tick) noexcept {
    if (event.is(Meta::Marker) || event.is(Meta::CuePoint)) {
        if (spells(event.content, "loopstart")) {
            markers_.markStart(tick);
        } else if (spells(event.content, "loopend")) {
            markers_.markEnd(tick);
        }
    }
    if ((event.status & 0xF0) != static_cast<int>(Kind::Controller)) {
        return;
    }
    Marks& marks = event.data1 >= kGlobalStart ? global_ : track_;
    if (event.data1 == kDesignation) {
        designatesTracks_ = true;
    } else if (event.data1 == kRpgMakerStart) {
        rpgMaker_.markStart(tick);
    } else if ((event.data1 == kTrackStart || event.data1 == kGlobalStart) &&
               (event.data2 == 0 || event.data2 == 127)) {
        marks.markStart(tick);  // the other values count a few repeats
    } else if (event.data1 == kTrackEnd || event.data1 == kGlobalEnd) {
        marks.markEnd(tick);
    }
}

std::optional<LoopPoints> LoopFinder::result(Tick songEnd) const noexcept {
    const Marks& marks = markers_.start || markers_.end ? markers_
                         : global_.start                ? global_
                         : track_.start                 ? track_
                                                        : rpgMaker_;
    const LoopPoints loop{marks.start.value_or(0), marks.end.value_or(songEnd)};
    const bool none = &marks == &rpgMaker_ && (!marks.start || designatesTracks_);
    return !none && loop.start < loop.end ? std::optional(loop) : std::nullopt;
}

}  // namespace tutti::midi
