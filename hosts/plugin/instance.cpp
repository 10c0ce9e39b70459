#include "hosts/plugin/instance.h"

#include <cmath>
#include <utility>

namespace tutti::plugin {
namespace {

/// A host that plays live renders no further ahead than this. One that does is exporting, whatever it says.
constexpr std::chrono::milliseconds kLongestLiveLead{500};

}  // namespace

Instance::Instance(const Variant& variant, double sampleRate, const BankList::Log& log)
    : banks_(BankList::Samples::Here, log), core_(sampleRate, variant.outputs) {
    std::ranges::copy(kInitialControls, controls_.begin());
    // It is not read yet, since a host that opens a project restores other banks.
    banks_.expectSystemBank();
    publish();
}

void Instance::claim(Owner owner) noexcept {
    for (Owner before = Owner::Nobody;
         !owner_.compare_exchange_strong(before, owner) && before != Owner::Host; before = Owner::Nobody) {
        std::this_thread::yield();
    }
}

void Instance::activate() {
    claim(Owner::Host);
    if (!hasBanks_.exchange(true, std::memory_order_relaxed)) {
        banks_.work();
    }
    restart();
}

void Instance::setSampleRate(double sampleRate) {
    claim(Owner::Host);
    const std::unique_ptr<Instance, void (*)(Instance*)> giveBack(this,
                                                                  [](Instance* self) { self->deactivate(); });
    core_.setSampleRate(sampleRate);
}

void Instance::restart() TUTTI_NONBLOCKING {
    takeChanges();
    if (!std::exchange(exporting_, false)) {
        core_.capture(beforeExport_);
    }
    core_.restart(beforeExport_);
    publish();
}

void Instance::takeChanges() noexcept {
    // A restore publishes its banks first, so they are there once its setup is.
    const NumberedSetup* restored = restores_.hasNews() ? &restores_.newest() : nullptr;
    takeStack();
    if (restored != nullptr) {
        core_.revert(restored->setup);
        restoresTaken_ = restored->restores;
        if (exporting_) {
            beforeExport_ = restored->setup;
        }
    }
    for (Edit edit; edits_.pop(edit); ++editsTaken_) {
        takeStack();  // the window may have seen a newer one
        core_.edit(edit);
    }
    for (std::size_t index = 0; index < controls_.size(); ++index) {
        core_.setControl(index, control(index));
    }
}

void Instance::takeStack() noexcept {
    if (!stackUnfinished_ && !banks_.stacks().hasNews()) {
        return;
    }
    Stack& stack = banks_.stacks().newest();
    stackUnfinished_ = !core_.restack(stack.layers);
    status_ = stack.status;
    top_ = stack.top;
    answered_ = stack.requests;
    bankNews_ |= status_ != BankStatus::Loading;
    if (!stackUnfinished_) {
        stack.layers.clear();
        workDue_ = true;
    }
}

void Instance::publish() noexcept {
    workDue_ |= core_.releaseUnusedBanks();
    if (core_.takeChange()) {
        core_.capture(setups_.draft().setup);
        setups_.draft().restores = restoresTaken_;
        setups_.publish();
        core_.describe(views_.draft().channels);
        views_.draft().edits = editsTaken_;
        views_.publish();
    }
}

void Instance::automate(Frame offset, std::size_t index, double value) noexcept {
    setControl(index, static_cast<float>(value));
    core_.setControl(index, control(index), offset);
}

void Instance::setControl(std::size_t index, float value) noexcept {
    if (!std::isnan(value)) {
        controls_[index].store(static_cast<float>(kControls[index].clamp(value)), std::memory_order_relaxed);
    }
}

void Instance::requestTopBank(std::string_view path) noexcept {
    banks_.requestTop(path, ++requests_);
    workDue_ = true;
    if (mayWait_) {
        waitForBanks();
    }
}

bool Instance::outrunsLoading(int frames) noexcept {
    using Clock = std::chrono::steady_clock;
    if (bankStatus() != BankStatus::Loading) {
        realTimeEnd_.reset();
        return false;
    }
    const Clock::time_point now = Clock::now();
    const Clock::time_point start = realTimeEnd_.value_or(now);
    realTimeEnd_ = start + std::chrono::round<Clock::duration>(
                               std::chrono::duration<double>(frames / core_.sampleRate()));
    return start - now > kLongestLiveLead;
}

void Instance::prepareExport(bool freewheeling) noexcept {
    takeStack();
    waitForBanks();
    if (freewheeling && !exporting_) {
        restart();
        exporting_ = true;
    }
}

void Instance::waitForBanks() noexcept {
    if (bankStatus() != BankStatus::Loading) {
        return;
    }
    try {
        banks_.work();
    } catch (const std::exception&) {
        banks_.wake();  // which reports it, while this block is filled all the same
    }
    takeStack();
}

void Instance::serveIfIdle() {
    if (Owner before = Owner::Nobody; owner_.compare_exchange_strong(before, Owner::Borrower)) {
        takeChanges();
        publish();
        if (takeWorkDue() && hasBanks_.load(std::memory_order_relaxed)) {
            banks_.wake();
        }
        owner_.store(Owner::Nobody, std::memory_order_release);
    }
}

State Instance::save() {
    const std::scoped_lock lock(stateMutex_);
    const NumberedSetup& played = setups_.newest();
    State state =
        stateOf((played.restores == restored_.restores ? played : restored_).setup, banks_.wanted());
    state.controls.emplace();
    std::ranges::copy(controls_, state.controls->begin());
    state.window = windowSize;
    return state;
}

void Instance::restore(State state) {
    const std::scoped_lock lock(stateMutex_);
    hasBanks_.store(true, std::memory_order_relaxed);
    restoreBanks(state, banks_);
    for (std::size_t index = 0; state.controls && index < controls_.size(); ++index) {
        setControl(index, (*state.controls)[index]);
    }
    windowSize = state.window;
    restored_.setup = state.setup;
    ++restored_.restores;
    restores_.draft() = restored_;
    restores_.publish();
    banks_.wake();  // to free what an earlier restore had, if no block has taken that
}

void Instance::watch(bool on) {
    watchers_ += on ? 1 : -1;
    core_.setWatched(watchers_ > 0);
    hasBanks_.store(true, std::memory_order_relaxed);
    banks_.wake();
}

void Instance::look(View& view) {
    if (restores_.hasNews() || banks_.stacks().hasNews()) {
        serveIfIdle();
    }
    if (const NumberedViews& newest = views_.newest(); newest.edits == editsSent_) {
        view.channels = newest.channels;
    }
    std::ranges::copy(controls_, view.controls.begin());
    view.banks = banks_.listing();
    view.sound = owner_.load(std::memory_order_relaxed) == Owner::Host ? core_.snapshot() : Snapshot{};
}

void Instance::send(const Edit& edit) {
    const bool unheard =
        edit.kind == Edit::Kind::Note && owner_.load(std::memory_order_relaxed) != Owner::Host;
    editsSent_ += !unheard && edits_.push(edit) ? 1 : 0;
    serveIfIdle();
}

}  // namespace tutti::plugin
