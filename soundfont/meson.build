core_sources += files(
  'printable.cpp',
)
