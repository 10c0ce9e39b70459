#include "engine/offline/render_stream.h"

#include "engine/offline/file_render.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

FileFormat floatFormatFor(RenderJob& job) {
    job.settings.set(Param::FileType, "raw");
    job.settings.set(Param::FileFormat, "float");
    job.settings.unset(Param::FileEndian);
    return resolveFileFormat(job, {});
}

}  // namespace

class RenderStream::MemorySink final : public SoundSink {
public:
    MemorySink(Output& output, int channels, audio::Target target)
        : output_(output), channels_(channels), encoder_(SampleFormat::Float, target, false, channels) {}

    void write(const float* left, const float* right, int frames, Frame position) override {
        const auto fitting = static_cast<int>(std::min<std::size_t>(frames, output_.room.size() / channels_));
        encoder_.encode(left, right, fitting, position, std::as_writable_bytes(output_.room).data());
        output_.room = output_.room.subspan(fitting * channels_);
        const std::size_t before = output_.held.size();
        output_.held.resize(before + (frames - fitting) * channels_);
        encoder_.encode(left + fitting, right + fitting, frames - fitting, position + fitting,
                        reinterpret_cast<std::byte*>(output_.held.data() + before));
    }

    void finish() override {}

private:
    Output& output_;
    const std::size_t channels_;
    const audio::PcmEncoder encoder_;
};

RenderStream::RenderStream(RenderJob job, const Progress& progress)
    : format_(floatFormatFor(job)),
      renderer_(std::move(job)),
      outputs_(std::max<std::size_t>(renderer_.stemChannels().size(), 1)) {
    const audio::Target target = targetFor(renderer_.job().settings);
    std::vector<SoundWriter*> writers;
    writers.reserve(outputs_.size());
    for (Output& output : outputs_) {
        writers.push_back(&writers_.emplace_back(
            std::make_unique<MemorySink>(output, format_.channels, target), format_, target));
    }
    pass_.emplace(renderer_, format_, writers, progress);
}

Frame RenderStream::read(std::span<float* const> buffers, Frame frames) {
    const auto samples = static_cast<std::size_t>(frames * format_.channels);
    for (std::size_t index = 0; index < outputs_.size(); ++index) {
        std::vector<float>& held = outputs_[index].held;
        const std::size_t ready = std::min(samples, held.size());
        std::copy_n(held.begin(), ready, buffers[index]);
        held.erase(held.begin(), held.begin() + static_cast<std::ptrdiff_t>(ready));
        outputs_[index].room = std::span(buffers[index], samples).subspan(ready);
    }
    const auto missing = [&] { return std::ssize(outputs_.front().room) / format_.channels; };
    while (goesOn_ && missing() > 0) {
        goesOn_ = pass_->advance(missing());
    }
    return frames - missing();
}

}  // namespace tutti::engine
