# This folder of the build is itself a bundle that hosts can load.
lv2_dep = found['lv2']
lv2_bundle = meson.current_build_dir()
lv2_install_dir = get_option('lv2dir') / 'tutti.lv2'

lv2_module = shared_module(
  'tutti',
  files(
    'bank_choice.cpp',
    'descriptors.cpp',
    'messages.cpp',
    'midnam.cpp',
    'plugin.cpp',
  ),
  name_prefix: '',
  dependencies: [plugin_core_dep, lv2_dep],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  install: true,
  install_dir: lv2_install_dir,
)

turtle_writer = executable(
  'write-turtle', 'turtle.cpp',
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
