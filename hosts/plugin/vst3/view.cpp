#include "hosts/plugin/vst3/view.h"

#include "hosts/plugin/window/window.h"

namespace tutti::vst3 {
namespace {

/// An object apart from the view, since hosts may hold on to a timer.
struct Timer {
    void tick() const {
        if (action) {
            action();
        }
    }

    std::function<void()> action;
    std::array<Facet, 1> facets;
    std::atomic<std::uint32_t> references{0};
};

constexpr v3_timer_handler_cpp kTimerTable{kUnknown<Timer>, {kCall<&Timer::tick>}};

window::PixelSize sizeOf(const v3_view_rect& rect) noexcept {
    return {rect.right - rect.left, rect.bottom - rect.top};
}

void giveSize(v3_view_rect& rect, window::PixelSize size) noexcept {
    rect.right = rect.left + size.width;
    rect.bottom = rect.top + size.height;
}

class View {
public:
    explicit View(Plugin& plugin);
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    ~View() { remove(); }

    v3_result supports(const char* platform) const noexcept {
        return platform != nullptr && std::string_view(platform) == V3_VIEW_PLATFORM_TYPE_X11 ? V3_OK
                                                                                              : V3_FALSE;
    }

    v3_result attach(void* parent, const char* platform);
    v3_result remove() noexcept;

    v3_result size(v3_view_rect* rect) {
        *rect = {};
        giveSize(*rect, window().size());
        return V3_OK;
    }

    v3_result resize(v3_view_rect* rect) {
        window().resize(sizeOf(*rect));
        return V3_OK;
    }

    v3_result fit(v3_view_rect* rect) {
        giveSize(*rect, window().fitted(sizeOf(*rect)));
        return V3_OK;
    }

    v3_result setFrame(v3_plugin_frame** frame) noexcept {
        frame_ = frame;
        return V3_OK;
    }

    v3_result setScale(float scale);

    std::array<Facet, 2> facets;
    std::atomic<std::uint32_t> references{1};

private:
    /// It is made only when it is needed, since hosts make a view just to learn that there is one.
    window::Window& window() {
        if (window_ == nullptr) {
            window_ = window::makeWindow(plugin_.instance(), plugin_.automation());
            if (scale_) {
                window_->setScale(*scale_);
            }
        }
        return *window_;
    }

    Plugin& plugin_;
    const Held<v3_component> pluginHeld_;
    v3_plugin_frame** frame_ = nullptr;
    std::optional<float> scale_;
    std::unique_ptr<window::Window> window_;
    // While it is attached.
    Held<v3_run_loop> loop_;
    Held<v3_timer_handler> timer_;
};

// Keys and the wheel come from the X server, so the host keeps those that it offers.
constexpr v3_plugin_view_cpp kViewTable{kUnknown<View>,
                                        {.is_platform_type_supported = kCall<&View::supports>,
                                         .attached = kCall<&View::attach>,
                                         .removed = kCall<&View::remove>,
                                         .on_wheel = kAlways<V3_FALSE>,
                                         .on_key_down = kAlways<V3_FALSE>,
                                         .on_key_up = kAlways<V3_FALSE>,
                                         .get_size = kCall<&View::size>,
                                         .on_size = kCall<&View::resize>,
                                         .on_focus = kAlways<V3_OK>,
                                         .set_frame = kCall<&View::setFrame>,
                                         .can_resize = kAlways<V3_TRUE>,
                                         .check_size_constraint = kCall<&View::fit>}};
constexpr v3_plugin_view_content_scale_cpp kScaleTable{kUnknown<View>, {kCall<&View::setScale>}};

View::View(Plugin& plugin)
    : facets{
          {{&kViewTable, this, v3_plugin_view_iid}, {&kScaleTable, this, v3_plugin_view_content_scale_iid}}},
      plugin_(plugin),
      pluginHeld_(reinterpret_cast<v3_component**>(plugin.facets.data())) {}

v3_result View::attach(void* parent, const char* platform) {
    if (supports(platform) != V3_OK || timer_) {
        return V3_FALSE;
    }
    loop_ = Held<v3_run_loop>(frame_, v3_run_loop_iid);
    if (!loop_) {
        throw std::runtime_error("cannot open the window: the host has no timer for it");
    }
    window().open(reinterpret_cast<std::uintptr_t>(parent));
    auto* timer = new Timer{[this] {
        window_->idle();
        plugin_.tellOfChanges();
    }};
    timer->facets = {{{&kTimerTable, timer, v3_timer_handler_iid}}};
    timer_ = Held(reinterpret_cast<v3_timer_handler**>(timer->facets.data()));
    return loop_->register_timer(loop_.self(), timer_.get(), window::Window::kIdleMilliseconds);
}

v3_result View::remove() noexcept {
    if (timer_) {
        static_cast<Timer*>(Format::objectOf(timer_.self()))->action = nullptr;
        loop_->unregister_timer(loop_.self(), timer_.get());
    }
    timer_ = {};
    loop_ = {};
    window_.reset();
    return V3_OK;
}

v3_result View::setScale(float scale) {
    scale_ = scale;
    if (window_ != nullptr) {
        window_->setScale(scale);
        if (v3_view_rect rect; frame_ != nullptr && size(&rect) == V3_OK) {
            call(frame_, &v3_plugin_frame::resize_view, reinterpret_cast<v3_plugin_view**>(facets.data()),
                 &rect);
        }
    }
    return V3_OK;
}

}  // namespace

v3_plugin_view** makeView(Plugin& plugin) {
    return reinterpret_cast<v3_plugin_view**>((new View(plugin))->facets.data());
}

}  // namespace tutti::vst3
