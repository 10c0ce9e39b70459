#pragma once

namespace tutti::cli {

/// Makes the start of the heap large pages that are kept once freed. Building a synthesizer touches
/// some megabytes, and faulting them in 4 KiB at a time would take a third of a short render's time,
/// again for each song of a batch. It changes the whole process, so only a program may call it.
void prepareHeap() noexcept;

}  // namespace tutti::cli
