#include "engine/offline/prediction.h"

#include <array>
#include <utility>

#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

constexpr Frame kPredictedAtOnce = 1 << 18;

}  // namespace

void startSongs(const RenderJob& job, Transport& transport) {
    for (const auto& song : job.songs) {
        transport.add(song);
    }
    transport.play(0);
    if (job.excerpt.start > 0) {
        transport.seek(job.excerpt.start, Transport::HeldKeys::Restart);
    }
}

PlayedSamples predictSamples(const RenderJob& job, Frame length) {
    // A front half with no audio half behind it runs through the songs and notes what they may play.
    Link link(slotsFor(1), kMaxChannels);
    midi::GuardedFrontHalf predictor(link, job.settings.number(Param::SampleRate),
                                     midi::GuardedFrontHalf::Locking::None);
    PlayedSamples played;
    applySettings(job.settings, predictor.access());
    std::map<const banks::Bank*, std::vector<bool>> listed;
    predictor.access()->predict([&](const banks::Bank& bank, const banks::Sample& sample) {
        std::vector<bool>& flags = listed.try_emplace(&bank, bank.samples().size()).first->second;
        if (const auto place = &sample - bank.samples().data(); !flags[place]) {
            flags[place] = true;
            played[&bank].push_back(&sample);
        }
    });
    for (const StackedBank& stacked : job.banks) {
        predictor.access()->addBank(stacked.bank, stacked.offset, true);
    }
    Transport transport(predictor, link);
    transport.setLoops(job.excerpt.loops);
    startSongs(job, transport);
    for (Frame fed = 0; fed <= length && transport.status().state != Transport::State::Finished;) {
        fed = predictor.access().player().feed(std::min(fed + kPredictedAtOnce, length + 1));
        while (predictor.access()->takeUnusedBank() != nullptr) {  // or the songs' own would fill the stack
        }
    }

    return played;
}

std::vector<std::string> loadSamples(const PlayedSamples& played, int threads) {
    std::vector<std::string> warnings;
    for (const auto& [bank, samples] : played) {
        std::ranges::move(bank->load(samples, threads), std::back_inserter(warnings));
    }
    return warnings;
}

}  // namespace tutti::engine
