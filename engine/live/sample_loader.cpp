#include "engine/live/sample_loader.h"

#include <map>
#include <set>
#include <utility>

#include "base/os/system.h"

namespace tutti::engine {
namespace {

constexpr auto kIdleInterval = std::chrono::milliseconds(5);
/// Of one step for each thread, as Bank::workOf() counts: a few milliseconds, which a waiting note may have
/// to sit out.
constexpr std::uint64_t kStepWork = 4 << 20;

}  // namespace

SampleLoader::SampleLoader(Synth& synth, std::function<void(const std::string&)> warn)
    : synth_(synth), warn_(std::move(warn)), dynamic_(synth.get(Param::DynamicSampleLoading) != 0) {
    synth.front()->letNotesWait();
    synth.loadsWholeBanks_ = false;
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

std::optional<SampleLoader::Progress> SampleLoader::progress() const {
    const std::scoped_lock lock(progressMutex_);
    return progress_;
}

void SampleLoader::finish() {
    for (const midi::LoadedBank& loaded : synth_.banks()) {
        const auto used = loaded.bank->usedSamples();
        load(*loaded.bank, {used.begin(), used.end()}, true, os::availableCores());
    }
    synth_.front()->playWaitingNotes();
}

void SampleLoader::run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        if (!step()) {
            std::this_thread::sleep_for(kIdleInterval);
        }
    }
}

bool SampleLoader::step() {
    std::vector<midi::LoadedBank> stack;
    std::map<const banks::Bank*, Samples> awaited;
    Selection before = selection_;  // so that no bank is freed under the lock
    {
        const auto front = synth_.front();
        front->playWaitingNotes();
        stack.assign(front->banks().begin(), front->banks().end());
        front->forEachAwaitedSample(
            [&](const banks::Bank& bank, const banks::Sample& sample) { awaited[&bank].push_back(&sample); });
        if (followSelection(*front)) {
            untidy_ = dynamic_;
            complete_ = false;
        }
    }
    std::vector<std::pair<int, const banks::Bank*>> ids;
    for (const midi::LoadedBank& loaded : stack) {
        ids.emplace_back(loaded.id, loaded.bank.get());
        if (const auto found = awaited.find(loaded.bank.get()); found != awaited.end()) {
            load(*loaded.bank, found->second, !dynamic_, os::availableCores());
        }
    }
    complete_ = std::exchange(stackIds_, ids) == ids && complete_;
    if (!awaited.empty()) {
        return true;
    }
    if (!complete_) {
        // One core is left to the sound.
        const int threads = std::max(os::availableCores() - 1, 1);
        const Queue queue = nextWanted(stack, threads);
        complete_ = queue.samples.empty();
        if (!complete_) {
            load(*queue.bank, queue.samples, !dynamic_, threads);
        }
    } else if (untidy_) {
        trim();
    }
    return !complete_;
}

bool SampleLoader::followSelection(const midi::FrontHalf& front) {
    std::vector<const banks::Preset*> selected;
    bool changed = false;
    for (int channel = 0; channel < kMaxChannels; ++channel) {
        const midi::ProgramChoice& choice = front.channel(channel).program.choice;
        if (choice.preset == nullptr || std::ranges::count(selected, choice.preset) > 0) {
            continue;
        }
        selected.push_back(choice.preset);
        if (std::ranges::count(selection_, choice.preset, &Selection::value_type::second) == 0) {
            // Of those that are new together, the lowest channel's comes first.
            const auto place = std::ranges::find_if(selection_, [&](const auto& entry) {
                return !changed || std::ranges::count(selected, entry.second) == 0;
            });
            selection_.emplace(place,
                               std::ranges::find(front.banks(), choice.bankId, &midi::LoadedBank::id)->bank,
                               choice.preset);
            changed = true;
        }
    }
    return std::erase_if(selection_,
                         [&](const auto& entry) { return std::ranges::count(selected, entry.second) == 0; }) >
               0 ||
           changed;
}

SampleLoader::Queue SampleLoader::nextWanted(const std::vector<midi::LoadedBank>& stack, int threads) {
    Queue queue;
    std::uint64_t queued = 0;
    double all = 0;
    double done = 0;
    const auto consider = [&](const std::shared_ptr<const banks::Bank>& bank, const banks::Sample& sample,
                              bool counts) {
        const std::uint64_t work = bank->workOf(sample);
        all += counts ? static_cast<double>(work) : 0;
        done += counts && !sample.isPending() ? static_cast<double>(work) : 0;
        if (sample.isPending() && (queue.bank == nullptr || queue.bank == bank) &&
            queued < threads * kStepWork) {
            queue.bank = bank;
            queue.samples.push_back(&sample);
            queued += std::min(work, kStepWork);
        }
    };
    for (const auto& [bank, preset] : selection_) {
        for (const banks::Region& region : preset->regions) {
            consider(bank, *region.sample, dynamic_);
        }
    }
    for (const midi::LoadedBank& loaded : stack) {
        for (const banks::Sample* sample :
             dynamic_ ? std::span<const banks::Sample* const>() : loaded.bank->usedSamples()) {
            consider(loaded.bank, *sample, true);
        }
    }
    const std::scoped_lock lock(progressMutex_);
    progress_ =
        queue.bank != nullptr ? std::optional(Progress{queue.bank->source(), done / all}) : std::nullopt;
    return queue;
}

void SampleLoader::load(const banks::Bank& bank, const Samples& samples, bool forGood, int threads) const {
    try {
        std::ranges::for_each(forGood ? bank.load(samples, threads) : bank.borrow(samples, threads), warn_);
    } catch (const std::exception& error) {
        bank.abandon();
        warn_(std::string(error.what()) + "; what has not been read stays silent");
    }
}

void SampleLoader::trim() {
    std::map<const banks::Bank*, Samples> needed;
    for (const auto& [bank, preset] : selection_) {
        for (const banks::Region& region : preset->regions) {
            needed[bank.get()].push_back(region.sample);
        }
    }
    std::ranges::for_each(needed, [](auto& entry) { std::ranges::sort(entry.second); });
    // These are dropped after the lock.
    const Selection before = selection_;
    std::vector<std::vector<os::LargeMemory>> freed;
    std::set<std::pair<const banks::Bank*, const banks::Sample*>> lingering;

    const auto front = synth_.front();
    complete_ = !followSelection(*front);
    const bool known =
        complete_ && front->forEachSoundingSample([&](const banks::Bank& bank, const banks::Sample& sample) {
            if (!std::ranges::binary_search(needed[&bank], &sample)) {
                lingering.emplace(&bank, &sample);
            }
        });
    if (!known) {
        return;
    }
    for (const auto& [bank, sample] : lingering) {
        needed[bank].push_back(sample);
    }
    for (const midi::LoadedBank& loaded : front->banks()) {
        freed.push_back(loaded.bank->trim(needed[loaded.bank.get()]));
    }
    untidy_ = !lingering.empty();
}

}  // namespace tutti::engine
