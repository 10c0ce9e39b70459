tutti_include = include_directories('../include')

# The stand-in for libfluidsynth and the Python package have these built in.
api_lib = static_library(
  'tutti-api',
  files('buffer_writer.cpp', 'events.cpp', 'files.cpp', 'jobs.cpp', 'player.cpp', 'profiling.cpp', 'router.cpp', 'settings.cpp', 'synth.cpp', 'tunings.cpp'),
  include_directories: tutti_include,
  dependencies: core_dep,
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)
api_dep = declare_dependency(link_with: api_lib, include_directories: tutti_include, dependencies: core_dep)

if get_option('wheel')
  subdir_done()
endif

tutti_lib = library(
  'tutti', get_option('default_library') == 'shared' ? aligned_new_source : [],
  link_whole: api_lib,
  dependencies: core_dep,
  # Hidden visibility alone would still export the instances of the standard library's templates.
  link_args: ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map', '-Wl,--gc-sections'],
  link_depends: 'exports.map',
  version: meson.project_version(),
  soversion: '0',
  install: true,
)
install_headers('../include/tutti/tutti.h', '../include/tutti/tutti.hpp', subdir: 'tutti')

tutti_dep = declare_dependency(link_with: tutti_lib, include_directories: tutti_include)
meson.override_dependency('tutti', tutti_dep)

# A shared library is named by its flag, so that its users need none of its dependencies' .pc files.
import('pkgconfig').generate(
  name: 'tutti',
  description: 'A SoundFont synthesizer',
  libraries: get_option('default_library') == 'shared' ? ['-L${libdir}', '-ltutti'] : [tutti_lib],
)
