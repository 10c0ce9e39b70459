core_sources += files(
  'channel_copy.cpp',
  'comparison.cpp',
  'options.cpp',
  'sound_test.cpp',
)
