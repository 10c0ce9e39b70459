core_sources += files(
  'sequencer.cpp',
  'target.cpp',
)
subdir('voices')
subdir('effects')
subdir('output')
