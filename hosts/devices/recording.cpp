#include "hosts/devices/recording.h"

#include "engine/offline/file_render.h"
#include "engine/settings/configuration.h"

namespace tutti::devices {

template <class Step>
void Recording::attempt(Step step) noexcept {
    try {
        if (file_) {
            step();
        }
    } catch (const std::exception& error) {
        reporter_.fail(error.what());
        file_.reset();
    }
}

Recording::~Recording() {
    attempt([this] { file_->commit(); });
}

void Recording::begin() {
    using engine::Param;
    const std::filesystem::path path = settings_.text(Param::FileName);
    if (path.empty()) {
        return;
    }
    engine::refuseToReplaceInput(path);
    settings_.setNumber(Param::SampleRate,
                        settings_.number(Param::SampleRate));  // no longer the file's choice
    file_.emplace(path, engine::resolveFileFormat(settings_, path), engine::targetFor(settings_));
}

void Recording::write(const float* left, const float* right, int frames) noexcept {
    attempt([&] { file_->write(left, right, frames); });
}

}  // namespace tutti::devices
