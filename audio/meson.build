core_sources += files(
  'target.cpp',
)
subdir('voices')
subdir('effects')
subdir('output')
