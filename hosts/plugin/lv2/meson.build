# This folder of the build is itself a bundle that hosts can load.
lv2_dep = found['lv2']
lv2_bundle = meson.current_build_dir()
lv2_install_dir = get_option('lv2dir') / 'tutti.lv2'

lv2_module = shared_module(
  'tutti', files('descriptors.cpp', 'messages.cpp', 'midnam.cpp', 'plugin.cpp'),
  kwargs: plugin_module, dependencies: [plugin_core_dep, lv2_dep], install_dir: lv2_install_dir,
)
if with_window
  lv2_module = [lv2_module, shared_module(
    'tutti-window', 'window.cpp',
    kwargs: plugin_module, dependencies: [window_dep, lv2_dep], install_dir: lv2_install_dir,
  )]
endif

turtle_writer = executable(
  'write-turtle', 'turtle.cpp',
  include_directories: root_include,
  native: meson.is_cross_build(),
  override_options: ['optimization=0', 'cpp_std=c++20'],
)
lv2_turtle = []
foreach name : ['manifest.ttl', 'tutti.ttl']
  lv2_turtle += custom_target(
    output: name, command: [turtle_writer, name, with_window.to_string()], capture: true,
    install: true, install_dir: lv2_install_dir,
  )
endforeach
