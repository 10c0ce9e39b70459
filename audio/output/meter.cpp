#include "audio/output/meter.h"

#include "audio/output/output_kernels.h"

namespace tutti::audio {

Meter::Meter(Target target) : measureSide_(outputKernelsFor(target).measure) {}

}  // namespace tutti::audio
