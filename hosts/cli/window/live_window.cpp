#include "hosts/cli/window/live_window.h"

#include "hosts/cli/console.h"
#include "hosts/cli/installed.h"

namespace tutti::cli {
namespace {

/// The program links none of the window's libraries, so it starts as fast, and runs where they are missing.
decltype(&window::makeWindow) loadWindowModule() {
    if (TUTTI_WINDOW == 0) {
        throw std::runtime_error("the window was left out of this build (-Dwindow=false)");
    }
    return *static_cast<const decltype(&window::makeWindow)*>(
        loadSymbol("hosts/plugin/window", "window.so", window::kWindowMaker));
}

devices::Reporter alsoInWindow(devices::Reporter reporter, plugin::BankList& banks) {
    reporter.warn = [&banks](const std::string& text) { banks.tell({text, true}); };
    return reporter;
}

}  // namespace

LiveWindow::LiveWindow(const engine::Settings& settings, const devices::Reporter& reporter,
                       const devices::DeviceSession::MakeSource& make)
    : makeWindow_(loadWindowModule()),
      given_(settings),
      banks_(plugin::BankList::Samples::Synth,
             [warn = reporter.warn](const plugin::Notice& notice) { warn(notice.text); }),
      file_([this](const plugin::Notice& notice) { banks_.tell(notice); }),
      setup_(std::make_unique<WindowSetup>(file_.read())),
      devices_(settings, *setup_, alsoInWindow(reporter, banks_), make),
      model_(static_cast<engine::LiveSynth&>(session().source()), banks_, devices_) {}

LiveWindow::~LiveWindow() {
    try {
        if (window_ != nullptr) {
            remember();
        }
    } catch (const std::exception& error) {
        printError(error.what());
    }
}

void LiveWindow::open(bool withSongs) {
    withSongs_ = withSongs;
    auto state = std::make_unique<plugin::State>(setup_->state);
    if (withSongs) {
        state->setup = {};
    }
    model_.restore(std::move(*state), given_);
    auto made = makeWindow_(model_, {});
    made->open(0);
    window_ = std::move(made);
}

void LiveWindow::remember() {
    remembered_ = std::chrono::steady_clock::now();
    auto state = std::make_unique<plugin::State>(model_.save());
    if (withSongs_) {
        state->setup = setup_->state.setup;
    }
    setup_->state = std::move(*state);
    file_.write(*setup_);
}

bool LiveWindow::idle() {
    /// At most this much is lost if the program is killed.
    constexpr std::chrono::seconds kBetweenSaves{5};
    if (std::chrono::steady_clock::now() - remembered_ > kBetweenSaves) {
        remember();
    }
    window_->awaitInput();
    return window_->idle();
}

}  // namespace tutti::cli
