# Installed beside no other library, so that it never shadows the real one unasked.
fluidsynth_lib = shared_library(
  'fluidsynth',
  files('fonts.cpp', 'log.cpp', 'player.cpp', 'settings.cpp', 'synth.cpp'),
  include_directories: root_include,
  dependencies: [tutti_dep, dependency('threads')],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  override_options: cold_options,
  soversion: '3',
  install: true,
  install_dir: get_option('libdir') / 'tutti',
  install_rpath: '$ORIGIN/..',
)
