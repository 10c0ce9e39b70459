core_sources += files(
  'chorus.cpp',
  'chorus_kernel.cpp',
  'reverb.cpp',
  'reverb_kernel.cpp',
)
