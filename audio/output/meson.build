core_sources += files(
  'limiter.cpp',
  'meter.cpp',
  'pcm.cpp',
)
kernel_sources += files('output_kernels.cpp')
