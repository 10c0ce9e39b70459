#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <cstddef>

#include "queues/voice_params.h"

namespace tutti {

/// A voice entered a stage of its volume envelope. After Finished it reads no sample memory and its
/// slot is free. The other stages are reported only while monitoring is on.
struct Report {
    Frame frame = 0;
    VoiceHandle voice;
    EnvelopeStage stage = EnvelopeStage::Finished;
};

/// Carries reports from the audio half to the front half.
class ReportRing {
public:
    explicit ReportRing(std::size_t capacity) : queue_(capacity), keptForFinished_(capacity / 2) {}

    /// [producer] False if there is no room. The caller must offer a Finished report again later;
    /// half of the ring is kept for those.
    [[nodiscard]] bool push(const Report& report) noexcept {
        if (report.stage != EnvelopeStage::Finished && queue_.write_available() <= keptForFinished_) {
            return false;
        }
        return queue_.push(report);
    }

    /// [consumer]
    [[nodiscard]] bool pop(Report& report) noexcept { return queue_.pop(report); }

private:
    boost::lockfree::spsc_queue<Report> queue_;
    std::size_t keptForFinished_;
};

}  // namespace tutti
