core_sources += files(
  'audio_half.cpp',
  'bus_kernels.cpp',
  'mixer.cpp',
  'monitor.cpp',
  'sequencer.cpp',
  'target.cpp',
  'voice_stage.cpp',
  'workers.cpp',
)
subdir('voices')
subdir('effects')
subdir('output')
