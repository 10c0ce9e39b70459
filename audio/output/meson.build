core_sources += files(
  'limiter.cpp',
  'look_ahead_limiter.cpp',
  'meter.cpp',
  'pcm.cpp',
)
kernel_sources += files('output_kernels.cpp')
