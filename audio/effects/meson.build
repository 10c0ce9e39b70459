core_sources += files(
  'chorus.cpp',
  'delay_stages.cpp',
  'filter_stages.cpp',
  'gain_stages.cpp',
  'reverb.cpp',
)
kernel_sources += files('chorus_kernel.cpp', 'reverb_kernel.cpp')
