#include "midi/front/program_selection.h"

#include "midi/front/xg_sound_effects.h"

namespace tutti::midi {
namespace {

constexpr int kXgEffectsMsb = 64;

constexpr int kXgEffectsKitMsb = 126;
constexpr int kXgDrumsMsb = 127;

constexpr BankRequest kDrums{.number = banks::kDrumBank, .drums = true};

BankRequest xgRequest(int msb, int lsb) {
    switch (msb) {
    case kXgEffectsMsb:
        return {.number = msb, .xgEffects = true};
    case kXgEffectsKitMsb:
        return {.number = banks::kDrumBank, .drums = true, .xgEffects = true};
    case kXgDrumsMsb:
        return kDrums;
    default:
        return {.number = lsb};
    }
}

BankRequest requestOf(const ProgramState& state, int msb, int lsb) {
    if (state.style != BankSelect::Mma && state.msbReceived) {
        if (msb == banks::kGm2DrumsMsb) {
            return kDrums;
        }
        if (msb == banks::kGm2MelodicMsb) {
            return {.number = lsb};
        }
        if (state.style == BankSelect::Xg) {
            return xgRequest(msb, lsb);
        }
    }
    if (state.rhythmPart) {
        return kDrums;
    }
    switch (state.style) {
    case BankSelect::Gs:
        return {.number = msb};
    case BankSelect::Xg:
        return {.number = lsb};
    case BankSelect::Mma:
        return {.number = 128 * msb + lsb, .drums = 128 * msb + lsb == banks::kDrumBank};
    default:
        return {};
    }
}

}  // namespace

void readBankControllers(Channel& channel) noexcept {
    channel.program.next =
        requestOf(channel.program, channel.whole(cc::kBankMsb), channel.whole(cc::kBankLsb));
}

void requestBank(Channel& channel, int bank) noexcept {
    channel.program.next = {.number = bank, .drums = bank == banks::kDrumBank};
}

void changeProgram(Channel& channel, int program, const BankStack& banks) noexcept {
    ProgramState& state = channel.program;
    if (channel.playsDrums() && (program != state.choice.program || !state.next.drums)) {
        channel.drums = {};  // they were edits of the kit that goes
    }
    state.current = state.next;
    state.choice.program = program;
    state.pinnedBankId = 0;
    state.unset = false;
    lookUpProgram(state, banks);
}

void setRhythmPart(Channel& channel, bool rhythm, const BankStack& banks) noexcept {
    channel.program.rhythmPart = rhythm;
    if (rhythm != channel.playsDrums()) {
        channel.program.msbReceived = false;
        channel.controllers[cc::kBankMsb] = channel.controllers[cc::kBankLsb] = 0;
        readBankControllers(channel);
        changeProgram(channel, 0, banks);
    }
}

bool pinProgram(Channel& channel, int bankId, int bank, int program, const BankStack& banks) noexcept {
    if (bankId == 0 || banks.find(bank, program, bankId).preset == nullptr) {
        return false;
    }
    requestBank(channel, bank);
    changeProgram(channel, program, banks);
    channel.program.pinnedBankId = bankId;
    lookUpProgram(channel.program, banks);
    return true;
}

void lookUpProgram(ProgramState& state, const BankStack& banks) noexcept {
    if (state.unset) {
        return state.play(nullptr, nullptr);
    }
    const BankRequest& request = state.current;
    const int program = state.choice.program;
    BankStack::Found found;
    const auto attempt = [&](int bank, int number, int onlyId = 0) {
        if (found.preset == nullptr) {
            found = banks.find(bank, number, onlyId);
        }
    };

    if (state.pinnedBankId != 0) {
        attempt(request.number, program, state.pinnedBankId);
    }
    if (request.xgEffects && request.drums) {
        attempt(banks::kDrumBank, kGsEffectsKit);
    }
    state.translatesKeys = request.xgEffects && found.preset != nullptr;
    attempt(request.number, program);
    if (const XgEffect* effect = request.xgEffects && !request.drums ? findXgEffect(program) : nullptr) {
        attempt(effect->gsBank, effect->gsProgram);
        attempt(0, effect->gsProgram);
    }
    const int home = request.drums ? banks::kDrumBank : 0;
    attempt(home, program);
    attempt(home, 0);
    found = found.preset != nullptr ? found : banks.findFallback();

    state.choice.bank = request.number;
    state.play(found.loaded, found.preset);
}

}  // namespace tutti::midi
