#include "engine/offline/renderer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/offline/pipeline.h"
#include "engine/offline/prediction.h"
#include "engine/settings/configuration.h"
#include "engine/synth/driver.h"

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
    std::set<int> playing;
    for (const auto& song : job_.songs) {
        warn(song->warnings());
        warn(song->bank() ? song->bank()->warnings() : std::vector<std::string>());
        playing.insert(song->playingChannels().begin(), song->playingChannels().end());
    }
    if (job_.stems) {
        if (playing.empty()) {
            throw midi::SongError(job_.songs.front()->source() + ": it has no notes, so there are no stems");
        }
        stemChannels_.assign(playing.begin(), playing.end());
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

    const PlayedSamples played = predictSamples(job_, plan_.length);
    warn(loadSamples(played, threads));
    if (played.empty() && !job_.songs.front()->playingChannels().empty() && !job_.excerpt.duration &&
        job_.excerpt.start == 0) {
        warnings_.push_back(job_.songs.front()->source() + ": the banks have no sound for any of its notes");
    }
}

int Renderer::run(Sink& sink, const Progress& progress) const {
    Synth synth(job_.settings, {.pace = audio::Pace::Offline,
                                .polyphonyCeiling = job_.prepare ? 1024 : 0,
                                .ownOutputs = stemChannels_});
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
    audio::AudioHalf& audio = synth.audioHalf();
    Driver driver(synth, Driver::Mode::Offline);
    Ending ending(plan, sink);
    Pipeline pipeline(audio, ending);
    const Frame latestEnd = plan.length + std::llround(kLongestTailSeconds * synth.sampleRate());

    int peakVoices = 0;
    for (Frame now = 0; now < latestEnd;) {
        driver.run(kSpanFrames, [&](Frame /*done*/, int count) {
            pipeline.render(now += count);
            peakVoices = std::max(peakVoices, audio.voices.activeVoices());
        });
        progress(static_cast<double>(std::min(now, plan.length)) / static_cast<double>(plan.length + 1));
        if (now >= plan.length) {
            pipeline.drain();
            if (ending.isOver() ||
                (transport.status().state == Transport::State::Finished && audio.silent())) {
                break;
            }
        }
    }
    pipeline.drain();
    return peakVoices;
}

}  // namespace tutti::engine
