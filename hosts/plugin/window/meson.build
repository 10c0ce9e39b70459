# libfontconfig and libcairo keep what they have read until the process ends, so they must never be unloaded.
window_link_args = ['-Wl,-z,nodelete']
window_deps = [plugin_core_dep]
window_sources = files('no_window.cpp')
if with_window
  foreach name : ['cairo', 'fontconfig', 'xcb', 'xcb-xkb', 'xkbcommon-x11']
    window_deps += found[name]
  endforeach
  window_sources = files(
    'buttons.cpp',
    'dials.cpp',
    'editor.cpp',
    'list.cpp',
    'painter.cpp',
    'panels/bank_panel.cpp',
    'panels/channel_panel.cpp',
    'panels/device_dialog.cpp',
    'panels/file_dialog.cpp',
    'panels/header.cpp',
    'panels/master_panel.cpp',
    'panels/piano.cpp',
    'panels/preset_panel.cpp',
    'panels/sound_panel.cpp',
    'session.cpp',
    'text_field.cpp',
    'typesetting.cpp',
    'ui.cpp',
    'window.cpp',
    'x11/connection.cpp',
    'x11/frame.cpp',
    'x11/keyboard.cpp',
    'x11/transfers.cpp',
  )
endif
window_dep = declare_dependency(
  link_with: static_library(
    'tutti-window', window_sources,
    dependencies: window_deps, gnu_symbol_visibility: 'inlineshidden', pic: true, override_options: cold_options,
  ),
  dependencies: window_deps,
  link_args: with_window ? window_link_args : [],
)

if with_window and with_program and with_devices
  window_module = shared_module(
    'window', 'module.cpp',
    kwargs: plugin_module, dependencies: window_dep, install_dir: modules_dir,
  )
endif
