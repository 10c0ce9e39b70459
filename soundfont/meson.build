core_deps += dependency('vorbisfile', include_type: 'system')
core_sources += files(
  'bank.cpp',
  'byte_source.cpp',
  'catalog.cpp',
  'default_modulators.cpp',
  'faults.cpp',
  'generator_rules.cpp',
  'modulator_chains.cpp',
  'modulator_rules.cpp',
  'parallel.cpp',
  'printable.cpp',
  'riff.cpp',
  'sample_memory.cpp',
  'sample_store.cpp',
  'stored_sample.cpp',
  'tables.cpp',
  'vorbis.cpp',
)
