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

# For the program, and for shared objects that do not export it. A static library would force it on its user, and
# sanitizers have a heap of their own.
aligned_new_source = get_option('b_sanitize') == 'none' ? files('os/aligned_new.cpp') : []
