core_sources += files(
  'chorus.cpp',
  'reverb.cpp',
)
kernel_sources += files('chorus_kernel.cpp', 'reverb_kernel.cpp')
