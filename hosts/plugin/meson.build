# What every format of the plug-in shares, also with the program's window.
plugin_core_lib = static_library(
  'tutti-plugin',
  files(
    'bank_files.cpp',
    'bank_list.cpp',
    'control_text.cpp',
    'core.cpp',
    'fields.cpp',
    'instance.cpp',
    'state.cpp',
    'stream_state.cpp',
    'synth_editor.cpp',
  ),
  dependencies: core_dep,
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)
plugin_core_dep = declare_dependency(
  link_with: plugin_core_lib, dependencies: core_dep, compile_args: '-DTUTTI_WINDOW=@0@'.format(with_window.to_int()),
)
plugin_module = {
  'name_prefix': '',
  'gnu_symbol_visibility': 'inlineshidden',
  'link_args': '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  'link_depends': files('exports.map'),
  'install': true,
}

subdir('window')
if with_plugin
  subdir('lv2')
endif
if with_clap
  subdir('clap')
endif
if with_vst3
  subdir('vst3')
endif
