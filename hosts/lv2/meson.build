# This folder of the build is itself a bundle that hosts can load.
lv2_dep = found['lv2']
lv2_bundle = meson.current_build_dir()
lv2_install_dir = get_option('lv2dir') / 'tutti.lv2'

# On its own for the tests and the fuzzer.
lv2_state_dep = declare_dependency(
  link_with: static_library('tutti-lv2-state', 'state.cpp', dependencies: core_dep, pic: true),
  dependencies: core_dep,
)

lv2_module = shared_module(
  'tutti',
  files(
    'bank_choice.cpp',
    'bank_shelf.cpp',
    'descriptors.cpp',
    'instrument.cpp',
    'messages.cpp',
    'midnam.cpp',
    'plugin.cpp',
  ),
  name_prefix: '',
  dependencies: [lv2_state_dep, lv2_dep],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  install: true,
  install_dir: lv2_install_dir,
)

turtle_writer = executable(
  'write-turtle', 'turtle.cpp', '../../engine/parameter_table.cpp',
  include_directories: root_include,
  native: meson.is_cross_build(),
  override_options: ['optimization=0', 'cpp_std=c++20'],
)
lv2_turtle = []
foreach name : ['manifest.ttl', 'tutti.ttl']
  lv2_turtle += custom_target(
    output: name, command: [turtle_writer, name], capture: true, install: true, install_dir: lv2_install_dir,
  )
endforeach
