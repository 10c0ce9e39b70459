#pragma once

#include <map>

#include "engine/offline/render_job.h"

namespace tutti::engine {

using PlayedSamples = std::map<const banks::Bank*, std::vector<const banks::Sample*>>;

/// Queues a job's songs, and plays them from its start.
void startSongs(const RenderJob& job, Transport& transport);
/// Every sample that a job may play in its first `length` frames, unless its `prepare` changes something.
PlayedSamples predictSamples(const RenderJob& job, Frame length);
/// As Bank::load().
std::vector<std::string> loadSamples(const PlayedSamples& played, int threads);

}  // namespace tutti::engine
