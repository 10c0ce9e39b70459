# Builders of banks and songs, and measurements of sound, shared by the tests and the benchmarks.
support_lib = static_library(
  'tutti-support',
  files('bank_builder.cpp', 'dls_builder.cpp', 'jack_server.cpp', 'process.cpp', 'screen.cpp', 'song_builder.cpp', 'sound.cpp', 'sound_file.cpp', 'temp_folder.cpp'),
  dependencies: core_dep,
)
support_dep = declare_dependency(link_with: support_lib, dependencies: core_dep)

if with_program and with_devices
  jack_dep = found['jack']
  jack_probe_dep = declare_dependency(
    link_with: static_library('tutti-jack-probe', 'jack_probe.cpp', dependencies: [support_dep, jack_dep]),
    dependencies: [support_dep, jack_dep],
  )
endif
