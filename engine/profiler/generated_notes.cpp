#include "engine/profiler/generated_notes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/profiler/profiler.h"
#include "midi/front/channel.h"
#include "midi/front/controllers.h"

namespace tutti::engine {
namespace {

// The five octaves of an organ's manual. The stride spreads any number of notes evenly over them.
constexpr int kLowestLoadKey = 36;
constexpr int kLoadKeys = 61;
constexpr int kLoadKeyStride = 23;
constexpr int kLoadVelocity = 30;

constexpr int kLoadChannels = kMaxChannels - midi::kPortChannels;

/// The id of the topmost bank that has the preset, or 0.
int bankWith(const midi::FrontHalf& front, const NoteLoad& load) {
    const auto banks = front.banks();
    const auto found = std::find_if(banks.rbegin(), banks.rend(), [&](const midi::LoadedBank& loaded) {
        return loaded.bank->find(load.bank - loaded.offset, load.program) != nullptr;
    });
    return found != banks.rend() ? found->id : 0;
}

}  // namespace

GeneratedNotes::GeneratedNotes(Synth& synth, const NoteLoad& load, const std::function<bool()>& letRender)
    : synth_(synth), load_(load), polyphony_(static_cast<int>(synth.get(Param::Polyphony))) {
    if (bankWith(*synth.front(), load) == 0) {
        throw ProfilerError(fmt::format("can't generate notes, there is no preset at bank:{} prog:{}",
                                        load.bank, load.program));
    }
    for (const midi::LoadedBank& loaded : synth.banks()) {
        loaded.bank->loadWhole();  // reading it meanwhile would count as load
    }
    // In a function of its own, so that the lock is not held while waiting.
    const auto congested = [&] { return synth.front()->congested(); };
    while (!playBatch() && (!congested() || letRender())) {
    }
}

GeneratedNotes::~GeneratedNotes() {
    for (int port = lowestChannel_ / midi::kPortChannels * midi::kPortChannels; port < kMaxChannels;
         port += midi::kPortChannels) {
        synth_.send(kNow, midi::Event::of(midi::Kind::Reset, port, 0));
    }
}

bool GeneratedNotes::playBatch() {
    const auto front = synth_.front();
    // The user's basic channels may have disabled these, or made them mono.
    const midi::ChannelModes modes = std::exchange(front->modes(), {});
    const auto done = [&] { return played_ >= load_.notes || voices_ >= polyphony_; };
    for (int batch = 0; batch < kLoadKeys && !done() && !front->congested(); ++batch, ++played_) {
        const int channel = kMaxChannels - 1 - played_ / kLoadKeys % kLoadChannels;
        if (channel < lowestChannel_) {
            prepare(*front, channel);
        }
        const int key = kLowestLoadKey + (played_ * kLoadKeyStride + kLoadKeys / 2) % kLoadKeys;
        front->send(kNow, midi::Event::of(midi::Kind::NoteOn, channel, key, kLoadVelocity));
        voices_ = std::min(front->activeVoices(), polyphony_);
    }
    front->modes() = modes;
    return done();
}

void GeneratedNotes::prepare(midi::FrontHalf& front, int channel) {
    lowestChannel_ = channel;
    front.selectProgram(channel, bankWith(front, load_), load_.bank, load_.program);
    // Power grows with the number of notes, and with the fourth power of this controller.
    const double volume = 100 / std::pow(std::min(load_.notes, polyphony_), 0.25);
    const auto set = [&](int controller, int value) {
        front.send(kNow, midi::Event::of(midi::Kind::Controller, channel, controller, value));
    };
    set(midi::cc::kVolume, static_cast<int>(std::lround(volume)));
    // An effect that is sent nothing falls idle, and would be measured as free.
    set(midi::cc::kReverbDepth, 40);
    set(midi::cc::kChorusDepth, 40);
    // Keeps a note when the channels have run out and its key is struck again.
    set(midi::cc::kSustain, 127);
}

std::string GeneratedNotes::describe() const {
    const bool cut = voices_ >= polyphony_;
    return fmt::format("Generating {} notes, {}generated voices:{}", load_.notes,
                       cut ? fmt::format("max polyphony reached:{}, ", polyphony_) : "", voices_);
}

}  // namespace tutti::engine
