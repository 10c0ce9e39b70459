python_files = [
  '__init__.py',
  '_bank.py',
  '_corpus.py',
  '_errors.py',
  '_job.py',
  '_native.pyi',
  '_render.py',
  '_report.py',
  '_smf.py',
  '_song.py',
  '_synth.py',
  'py.typed',
]
python_package = [python.extension_module(
  '_native', native_sources, aligned_new_source,
  dependencies: [api_dep, found['python'], found['pybind11']],
  link_args: ['-Wl,--version-script=' + native_map, '-Wl,--gc-sections'],
  override_options: cold_options,
  subdir: 'tutti',
  install: true,
)]
python.install_sources(python_files, subdir: 'tutti')
foreach name : python_files
  python_package += import('fs').copyfile(name)
endforeach
