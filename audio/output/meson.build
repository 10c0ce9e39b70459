core_sources += files(
  'limiter.cpp',
  'meter.cpp',
  'output_kernels.cpp',
  'pcm.cpp',
)
