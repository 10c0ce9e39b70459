core_sources += files(
  'configuration.cpp',
  'default_bank.cpp',
  'file_kind.cpp',
  'listener.cpp',
  'offline/ending.cpp',
  'offline/file_render.cpp',
  'offline/pipeline.cpp',
  'offline/renderer.cpp',
  'offline/song_feed.cpp',
  'parameter_table.cpp',
  'parameters.cpp',
  'settings.cpp',
  'synth.cpp',
  'verbose_log.cpp',
)
subdir('files')
