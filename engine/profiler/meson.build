core_sources += files(
  'dry_run.cpp',
  'generated_notes.cpp',
  'profiler.cpp',
)
