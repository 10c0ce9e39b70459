#include "engine/offline/song_feed.h"

namespace tutti::engine {

SongFeed::SongFeed(const RenderJob& job, std::span<const StackedBank> embedded,
                   const midi::GuardedFrontHalf::Access& front)
    : job_(job), embedded_(embedded) {
    front.player().setLoops(job.excerpt.loops);
    for (const StackedBank& stacked : job.banks) {
        if (front->addBank(stacked.bank, stacked.offset, true) == 0) {
            throw ReadError(stacked.bank->source() + ": too many banks are loaded");
        }
    }
}

Frame SongFeed::feed(const midi::GuardedFrontHalf::Access& front, Frame until) {
    if (next_ == 0) {
        startNext(front, 0);
    }
    for (;;) {
        const Frame fed = front.player().feed(until);
        if (!front.player().finished()) {
            return fed;
        }
        if (next_ == job_.songs.size()) {
            finished_ = true;
            return fed;
        }
        startNext(front, front.player().endFrame());
    }
}

void SongFeed::startNext(const midi::GuardedFrontHalf::Access& front, Frame frame) {
    if (embeddedId_ != 0) {
        front->removeBank(embeddedId_, true);
        while (front->takeUnusedBank() != nullptr) {
        }
    }
    const StackedBank& own = embedded_[next_];
    embeddedId_ = own.bank != nullptr ? front->addBank(own.bank, own.offset, true) : 0;

    midi::Player& player = front.player();
    player.clear();
    player.add(job_.songs[next_]);
    player.play(frame);
    if (next_ == 0 && job_.excerpt.start > 0) {
        player.seek(job_.excerpt.start, midi::Player::HeldKeys::Restart);
    }
    ++next_;
}

}  // namespace tutti::engine
