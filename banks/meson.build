core_deps += dependency('vorbisfile', include_type: 'system')
core_sources += files(
  'bank.cpp',
  'catalog.cpp',
  'default_modulators.cpp',
  'faults.cpp',
  'generator_rules.cpp',
  'modulator_chains.cpp',
  'modulator_rules.cpp',
  'riff.cpp',
  'sample_store.cpp',
  'stored_sample.cpp',
  'tables.cpp',
  'vorbis.cpp',
)
