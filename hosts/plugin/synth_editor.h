#pragma once

#include "hosts/plugin/model.h"

namespace tutti::plugin {

/// Translates Stacks, Setups and Edits to a Synth's methods. One thread at a time calls it, and with a Synth
/// in single-caller mode all is real-time safe.
class SynthEditor {
public:
    struct Placed {
        BankId id = 0;
        /// In the Synth's stack.
        int synthId = 0;
    };

    explicit SynthEditor(engine::Synth& synth) noexcept : synth_(synth) {}

    /// Makes these the Synth's banks. Notes of others ring out. False if hundreds of banks still do, and it
    /// has to be called again.
    bool restack(const Layers& layers) noexcept;
    /// The banks that it has put there, and that it has been told of.
    std::span<const Placed> placed() const noexcept { return {placed_.data(), placed_.size()}; }
    void notePlaced(Placed placed) noexcept { placed_.push_back(placed); }
    // Both are 0 if there is none.
    int synthIdOf(BankId id) const noexcept;
    BankId idOf(int synthId) const noexcept;

    void capture(Setup& setup) noexcept;
    /// Resets all channels first.
    void apply(const Setup& setup) noexcept;
    void edit(const Edit& edit) noexcept;
    void describe(ChannelViews& views) noexcept;

private:
    Strip stripOf(int channel) noexcept;
    void editOne(int channel, const Edit& edit) noexcept;

    engine::Synth& synth_;
    /// With room for those that are gone, until the next restack().
    boost::container::static_vector<Placed, 2 * kMostBanks> placed_;
};

/// The state to save, from a Setup that has the ids of `entries`.
State stateOf(const Setup& setup, std::span<const BankList::Entry> entries);
/// The way back: reads the state's banks into `list`, and gives its Setup their ids.
void restoreBanks(State& state, BankList& list);

}  // namespace tutti::plugin
