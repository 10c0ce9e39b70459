core_sources += files(
  'audio_half.cpp',
  'effect_chain.cpp',
  'mixer.cpp',
  'monitor.cpp',
  'sequencer.cpp',
  'target.cpp',
  'voice_stage.cpp',
  'workers.cpp',
)
kernel_sources += files('bus_kernels.cpp')
subdir('voices')
subdir('effects')
subdir('output')
