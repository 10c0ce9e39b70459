clap_module = shared_module(
  'Tutti', files('entry.cpp', 'gui.cpp', 'params.cpp', 'plugin.cpp'),
  kwargs: plugin_module, name_suffix: 'clap', dependencies: [window_dep, found['dpf-source']],
  install_dir: get_option('clapdir'),
)
