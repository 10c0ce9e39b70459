#include "engine/synth/playlist_feed.h"

#include <algorithm>
#include <utility>

#include "base/os/system.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// The mutex is let go after each stretch of this length, so that a keyboard gets its turn.
constexpr Frame kStretchFrames = 256;
/// The next song's bank takes over this long before the song does, which covers the rounding.
constexpr Frame kHandoverFrames = 2;

double secondsLeft(const midi::Player& player) noexcept {
    const midi::Song& song = *player.song();
    if (const auto bpm = player.tempo().fixedBpm) {
        const double ticks = static_cast<double>(song.ticks()) - song.tempoMap().tickAt(player.seconds());
        return 60 * ticks / song.tempoMap().ticksPerBeat() / *bpm;
    }
    return (song.seconds() - player.seconds()) / player.tempo().multiplier;
}

}  // namespace

PlaylistFeed::~PlaylistFeed() {
    synth_.unloadBank(stackedId_);
}

std::vector<std::string> loadWhole(const banks::Bank& bank) {
    std::vector<std::string> warnings = bank.warnings();
    std::ranges::move(bank.loadAll(os::availableCores()), std::back_inserter(warnings));
    return warnings;
}

std::vector<std::string> PlaylistFeed::add(const std::shared_ptr<const midi::Song>& song) {
    std::vector<std::string> warnings;
    std::shared_ptr<const banks::Bank> bank;
    if (!song->embeddedBank().empty()) {
        bank = banks::Bank::fromMemory(song->embeddedBank(), song->source());
        warnings = loadWhole(*bank);
    }
    add(song, bank);
    return warnings;
}

void PlaylistFeed::add(const std::shared_ptr<const midi::Song>& song,
                       const std::shared_ptr<const banks::Bank>& bank) {
    const auto front = synth_.front();
    if (bank) {
        songBanks_.push_back({song, bank});
    }
    front.player().add(song);
}

void PlaylistFeed::clear() {
    // Declared before the lock is taken, so freed after it is let go.
    midi::Player::Playlist songs;
    std::vector<SongBank> banks;
    const auto front = synth_.front();
    songs = front.player().clear();
    banks.swap(songBanks_);
    stackSongBank(front);
}

bool PlaylistFeed::feed(Frame until) {
    for (;;) {
        const auto front = synth_.front();
        if (fed_ >= until) {
            return true;
        }
        const bool playing = front.player().state() == midi::Player::State::Playing;
        const Frame stretch = stackSongBank(front);
        const Frame goal = playing ? std::min(until, fed_ + stretch) : until;
        fed_ = front.player().feed(goal);
        if (fed_ < goal) {
            return false;
        }
    }
}

Frame PlaylistFeed::stackSongBank(const midi::GuardedFrontHalf::Access& front) noexcept {
    const midi::Player& player = front.player();
    const midi::Song* song = player.song();
    Frame stretch = kStretchFrames;
    if (!songBanks_.empty() && player.state() == midi::Player::State::Playing) {
        const auto left = static_cast<Frame>(secondsLeft(player) * synth_.sampleRate());
        stretch = std::clamp<Frame>(left - kHandoverFrames, 1, kStretchFrames);
        if (left <= kHandoverFrames) {
            song = player.playlist()[(player.index() + 1) % player.playlist().size()].get();
        }
    }
    const auto own =
        std::ranges::find(songBanks_, song, [](const SongBank& each) { return each.song.get(); });
    const banks::Bank* wanted = own != songBanks_.end() ? own->bank.get() : nullptr;
    if (std::exchange(stacked_, wanted) != wanted) {
        front->removeBank(stackedId_, true);
        stackedId_ = wanted != nullptr ? front->addBank(own->bank, song->embeddedBankOffset(), true) : 0;
    }
    return stretch;
}

}  // namespace tutti::engine
