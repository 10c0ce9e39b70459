vst3_contents = 'Contents' / host_machine.cpu() + '-linux'
vst3_module = shared_module(
  'Tutti',
  files('block_events.cpp', 'factory.cpp', 'interfaces.cpp', 'parameters.cpp', 'plugin.cpp', 'view.cpp'),
  kwargs: plugin_module, dependencies: [window_dep, found['dpf-source']],
  install_dir: get_option('vst3dir') / 'Tutti.vst3' / vst3_contents,
)
# A bundle that hosts can load from the build.
vst3_bundle = custom_target(
  input: vst3_module, output: 'Tutti.vst3', build_by_default: true,
  command: ['sh', '-c', 'install -D "$0" "$1/$2/Tutti.so" && touch "$1"', '@INPUT@', '@OUTPUT@', vst3_contents],
)
