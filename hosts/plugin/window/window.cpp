#include "hosts/plugin/window/window.h"

#include <cmath>
#include <utility>

#include "base/within.h"
#include "hosts/plugin/window/editor.h"
#include "hosts/plugin/window/x11/frame.h"

namespace tutti::window {
namespace {

class X11Window final : public Window {
public:
    X11Window(plugin::Model& model, const Automation& automation)
        : model_(model), editor_(model, automation) {
        // Until the user has given it a size, it keeps within the screen.
        if (const PixelSize screen = connection_.screenSize();
            model_.windowSize.load() == plugin::WindowSize{}) {
            size_ =
                fitted({std::min(size_.width, screen.width), std::min(size_.height, screen.height * 9 / 10)});
        }
    }

    std::uintptr_t open(std::uintptr_t parent) override {
        frame_.emplace(connection_, parent, size_);
        frame_->setSmallest(fitted({}));
        setVisible(true);
        return frame_->id();
    }

    void setVisible(bool visible) override {
        if (frame_) {
            frame_->setVisible(visible);
        }
    }

    bool idle() override;
    void awaitInput() override { connection_.await(kIdleMilliseconds); }

    void setScale(double scale) override {
        const plugin::WindowSize units = unitsOf(size_);
        scale_ = static_cast<float>(within(scale, 0.5, 4.0));
        resize(pixelsOf(units));
        if (frame_) {
            frame_->setSmallest(fitted({}));
        }
    }

    PixelSize size() const override { return size_; }

    PixelSize fitted(PixelSize wanted) const override {
        /// Below this share of its tightest layout, it could not be read.
        constexpr float kSmallest = 0.7F;
        const auto fit = [&](int pixels, int tightest) {
            return std::clamp(pixels, static_cast<int>(kSmallest * scale_ * static_cast<float>(tightest)),
                              plugin::WindowSize::kLargest);
        };
        return {fit(wanted.width, Editor::kTightestSize.width),
                fit(wanted.height, Editor::kTightestSize.height)};
    }

    void resize(PixelSize size) override {
        note(fitted(size));
        if (frame_) {
            frame_->resize(size_);
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    PixelSize pixelsOf(plugin::WindowSize units) const {
        return fitted({static_cast<int>(std::lround(scale_ * static_cast<float>(units.width))),
                       static_cast<int>(std::lround(scale_ * static_cast<float>(units.height)))});
    }

    plugin::WindowSize unitsOf(PixelSize size) const {
        const auto units = [&](int pixels) {
            return std::min(static_cast<int>(std::lround(static_cast<float>(pixels) / scale_)),
                            plugin::WindowSize::kLargest);
        };
        return {units(size.width), units(size.height)};
    }

    void note(PixelSize size) {
        if (std::exchange(size_, size) != size) {
            model_.windowSize = unitsOf(size);
        }
    }

    /// Gives the painter and the editor the frame's size. False if they had it.
    bool followSize();

    plugin::Model& model_;
    x11::Connection connection_;
    float scale_ = connection_.scale();
    PixelSize size_ =
        pixelsOf(model_.windowSize.load().width > 0 ? model_.windowSize.load() : Editor::kUsualSize);
    Editor editor_;
    std::optional<x11::Frame> frame_;
    std::optional<Painter> painter_;
    Clock::time_point painted_;
};

bool X11Window::followSize() {
    const PixelSize size = fitted(frame_->size());
    note(size);
    const auto width = static_cast<float>(size.width);
    const auto height = static_cast<float>(size.height);
    const auto fitting = [&](plugin::WindowSize layout) {
        return std::min(width / static_cast<float>(layout.width), height / static_cast<float>(layout.height));
    };
    // Between its tightest layout and its usual one the spacing changes, and beyond them the size of
    // everything.
    const float scale = std::clamp(scale_, fitting(Editor::kUsualSize), fitting(Editor::kTightestSize));
    if (painter_ && PixelSize{painter_->width(), painter_->height()} == size && painter_->scale() == scale) {
        return false;
    }
    painter_.emplace(size.width, size.height, scale);
    editor_.resize(width / scale, height / scale);
    return true;
}

bool X11Window::idle() {
    constexpr std::chrono::milliseconds kBetweenPictures{30};
    if (!frame_) {
        return true;
    }
    const Clock::time_point now = Clock::now();
    bool due = followSize() || now - painted_ >= kBetweenPictures;
    editor_.look();
    const bool open = frame_->poll([&](Input input) {
        input.at = {input.at.x / painter_->scale(), input.at.y / painter_->scale()};
        due = true;
        return editor_.handle(input);
    });
    if (open && due) {
        followSize();
        editor_.draw();
        frame_->present(*painter_, painter_->paint(editor_.ui().picture()));
        painted_ = now;
    }
    return open;
}

}  // namespace

std::unique_ptr<Window> makeWindow(plugin::Model& model, const Automation& automation) {
    return std::make_unique<X11Window>(model, automation);
}

}  // namespace tutti::window
