core_sources += files(
  'json.cpp',
  'os/atomic_file.cpp',
  'os/file_source.cpp',
  'os/large_memory.cpp',
  'os/system.cpp',
  'parallel.cpp',
  'printable.cpp',
  'text_file.cpp',
)
