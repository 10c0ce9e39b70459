#include "engine/offline/renderer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/offline/prediction.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// Half of the smallest 16-bit step, at the default gain or above.
constexpr double kInaudible = 0x1p-16;
constexpr double kPatienceSeconds = 2;
/// Above the longest release and reverb together.
constexpr double kLongestTailSeconds = 180;
/// With allowLong: where frames still convert safely.
constexpr double kLongestEverSeconds = 1e9;

}  // namespace

Renderer::Renderer(RenderJob job)
    : job_(std::move(job)),
      plan_(planEnding(job_.excerpt.loops, job_.settings.as<bool>(Param::LoopPoints), {})) {
    job_.settings.setNumber(Param::ThreadSafe, 0);
    job_.settings.setNumber(Param::AudioChannels, 1);
    for (const auto& song : job_.songs) {
        warn(song->warnings());
        warn(song->bank() ? song->bank()->warnings() : std::vector<std::string>());
    }
    if (job_.stems) {
        stemChannels_ = playingChannelsOf(job_.songs);
        if (stemChannels_.empty()) {
            throw midi::SongError(job_.songs.front()->source() + ": it has no notes, so there are no stems");
        }
    }
    loadPlayedSamples();
}

void Renderer::warn(const std::vector<std::string>& warnings) {
    warnings_.insert(warnings_.end(), warnings.begin(), warnings.end());
}

Ending::Plan Renderer::planEnding(int loops, bool usesLoopPoints, const midi::Tempo& tempo) const {
    const Excerpt& excerpt = job_.excerpt;
    const midi::Song& first = *job_.songs.front();
    if (excerpt.start > 0 && excerpt.start >= first.seconds()) {
        throw midi::SongError(fmt::format("{}: it ends at {:.1f} s, before the start at {:g} s",
                                          first.source(), first.seconds(), excerpt.start));
    }
    double seconds = midi::Player::secondsOf(job_.songs, loops, usesLoopPoints, tempo, excerpt.start);
    if (loops < 0) {
        throw midi::SongError(first.source() + ": it would be repeated for ever");
    }
    seconds = excerpt.duration.value_or(seconds);
    if (excerpt.maxLength && seconds > *excerpt.maxLength) {
        throw SongTooLong(fmt::format("{}: it would last {:.1f} s, and {:g} s is the most that is wanted",
                                      first.source(), seconds, *excerpt.maxLength));
    }
    if (seconds > (excerpt.allowLong ? kLongestEverSeconds : kLongestRenderSeconds)) {
        throw midi::SongError(
            fmt::format("{}: it would last {:.0f} hours{}", first.source(), seconds / 3600,
                        excerpt.allowLong ? "" : "; more than 24 need `tutti render --allow-long`"));
    }
    const double rate = job_.settings.number(Param::SampleRate);
    const double quieter = job_.settings.number(Param::Gain) / parameter(Param::Gain).initial;
    return {.length = std::llround(seconds * rate),
            .fade = std::llround(std::min(excerpt.fade, seconds) * rate),
            .tail = excerpt.tail && !excerpt.duration && excerpt.fade == 0,
            .threshold = static_cast<float>(kInaudible * std::clamp(quieter, 1e-6, 1.0)),
            .patience = std::llround(kPatienceSeconds * rate)};
}

void Renderer::loadPlayedSamples() {
    const int threads = threadsFor(job_.settings, audio::Pace::Offline);
    if (job_.prepare) {
        for (const StackedBank& stacked : job_.banks) {
            warn(stacked.bank->loadAll(threads));
        }
        for (const auto& song : job_.songs) {
            warn(song->bank() ? song->bank()->loadAll(threads) : std::vector<std::string>());
        }
        return;
    }

    const auto isWhole = [](const auto& bank) { return bank == nullptr || bank->isWhole(); };
    if (!std::ranges::all_of(job_.banks, isWhole, &StackedBank::bank) ||
        !std::ranges::all_of(job_.songs, isWhole, &midi::Song::bank)) {
        warn(loadSamples(predictSamples(job_, plan_.length), threads));
    }
}

Ending::Plan Renderer::start(Synth& synth) const {
    Transport& transport = synth.transport();
    synth.addBanks(job_.banks);
    transport.setLoops(job_.excerpt.loops);
    Ending::Plan plan = plan_;
    if (job_.prepare) {
        job_.prepare(synth);
        plan =
            planEnding(transport.status().loops, synth.get(Param::LoopPoints) != 0, transport.status().tempo);
    }
    startSongs(job_, transport);
    return plan;
}

int Renderer::run(Sink& sink, const Progress& progress) const {
    Pass pass(*this, sink);
    pass.advance(kEndless, progress);
    return pass.peakVoices();
}

Renderer::Pass::Pass(const Renderer& renderer, Sink& sink)
    : synth_(std::make_unique<Synth>(renderer.job_.settings,
                                     SynthOptions{.pace = audio::Pace::Offline,
                                                  .polyphonyCeiling = renderer.job_.prepare ? 1024 : 0,
                                                  .ownOutputs = renderer.stemChannels_})),
      plan_(renderer.start(*synth_)),
      ending_(plan_, sink) {}

bool Renderer::Pass::advance(Frame frames, const Progress& progress) {
    const audio::AudioHalf& audio = synth_->audioHalf();
    const Frame latestEnd = plan_.length + std::llround(kLongestTailSeconds * synth_->sampleRate());
    try {
        for (const Frame goal = now_ + frames; !over_ && now_ < goal;) {
            driver_.run(kSpanFrames, [&](Frame /*done*/, int count) {
                pipeline_.render(now_ += count);
                peakVoices_ = std::max(peakVoices_, audio.voices.activeVoices());
            });
            progress(static_cast<double>(std::min(now_, plan_.length)) /
                     static_cast<double>(plan_.length + 1));
            if (now_ >= plan_.length) {
                pipeline_.drain();
                over_ = now_ >= latestEnd || ending_.isOver() ||
                        (synth_->transport().status().state == Transport::State::Finished && audio.silent());
            }
        }
    } catch (...) {
        pipeline_.drain();  // so that no worker writes to the sink after this has returned
        throw;
    }
    pipeline_.drain();
    return !over_;
}

std::vector<int> playingChannelsOf(const midi::Player::Playlist& songs) {
    std::set<int> playing;
    for (const auto& song : songs) {
        playing.insert(song->playingChannels().begin(), song->playingChannels().end());
    }
    return {playing.begin(), playing.end()};
}

}  // namespace tutti::engine
