# Builders of banks and songs, and measurements of sound, shared by the tests and the benchmarks.
support_lib = static_library(
  'tutti-support',
  files('bank_builder.cpp', 'process.cpp', 'song_builder.cpp', 'sound.cpp', 'temp_folder.cpp'),
  dependencies: core_dep,
)
support_dep = declare_dependency(link_with: support_lib, dependencies: core_dep)
