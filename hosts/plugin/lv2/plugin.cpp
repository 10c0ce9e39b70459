#include "hosts/plugin/lv2/plugin.h"

#include <lv2/atom/util.h>

#include <cmath>
#include <utility>

namespace tutti::lv2 {

Plugin::Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log)
    : host_(host),
      outputs_(variant.outputs),
      log_(log),
      messages_(host.map),
      instance_(variant, sampleRate, [this](const Notice& notice) {
          notice.isError ? log_.error(notice.text.c_str()) : log_.warning(notice.text.c_str());
      }) {
    ports_.fill(NAN);
}

void Plugin::connect(std::uint32_t port, void* data) noexcept {
    if (port == kEventsPort) {
        events_ = static_cast<const LV2_Atom_Sequence*>(data);
    } else if (port == kNotifyPort) {
        notify_ = static_cast<LV2_Atom*>(data);
    } else if (port < kFirstAudioPort) {
        values_[port] = static_cast<float*>(data);
    } else if (port - kFirstAudioPort < audio_.size()) {
        audio_[port - kFirstAudioPort] = static_cast<float*>(data);
    }
}

void Plugin::run(std::uint32_t frames) noexcept {
    instance_.process(std::span(audio_).first(2 * outputs_), static_cast<int>(frames),
                      *values_[kFreewheelPort] > 0, [this](Core& core) { feed(core); });
    tellHost();
}

void Plugin::feed(Core& core) noexcept {
    core.setProgramControl(*values_[kProgramPort]);
    for (std::size_t index = 0; index < kControls.size(); ++index) {
        const float port = *values_[kFirstControlPort + index];
        if (!std::isnan(port) && std::exchange(ports_[index], port) != port) {
            instance_.automate(0, index, valueOfPort(kControls[index], port));
        }
    }
    LV2_ATOM_SEQUENCE_FOREACH(events_, event) {
        if (const auto bytes = messages_.midiIn(event->body); !bytes.empty()) {
            core.play(event->time.frames, bytes);
        } else if (const auto path = messages_.bankSetBy(event->body)) {
            instance_.requestTopBank(*path);
        } else if (messages_.asksForBank(event->body)) {
            pathUntold_ = true;
        } else if (const std::optional<bool> rolls = messages_.transportRolls(event->body)) {
            core.setRolling(event->time.frames, *rolls);
        }
        if (const std::optional<float> tempo = messages_.beatsPerMinute(event->body)) {
            core.setBeat(event->time.frames, *tempo, messages_.beatInBar(event->body).value_or(0));
        }
    }
}

void Plugin::tellHost() TUTTI_NONBLOCKING {
    // The host's worker comes first, since a host that renders offline runs it in step.
    constexpr char kOrder = 0;
    if (instance_.takeWorkDue() &&
        host_.worker.schedule_work(host_.worker.handle, sizeof kOrder, &kOrder) != LV2_WORKER_SUCCESS) {
        instance_.banks().wake();
    }
    if (instance_.takeBankNews()) {
        pathUntold_ = true;
        if (host_.midnam != nullptr) {
            host_.midnam->update(host_.midnam->handle);
        }
    }
    changeUntold_ |= instance_.changed.exchange(false);
    const std::string_view path = instance_.topBank();
    if (messages_.write(*notify_, pathUntold_ && !path.empty() ? std::optional(path) : std::nullopt,
                        changeUntold_)) {
        pathUntold_ = changeUntold_ = false;
    }
    *values_[kStatusPort] = static_cast<float>(instance_.bankStatus());
}

}  // namespace tutti::lv2
