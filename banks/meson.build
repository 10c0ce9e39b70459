core_deps += dependency('vorbisfile', include_type: 'system')
core_sources += files(
  'bank.cpp',
  'decoding.cpp',
  'faults.cpp',
  'preset.cpp',
  'sample_store.cpp',
  'sf2/default_modulators.cpp',
  'sf2/generator_rules.cpp',
  'sf2/modulator_chains.cpp',
  'sf2/modulator_rules.cpp',
  'sf2/reader.cpp',
  'sf2/riff.cpp',
  'sf2/sample_header.cpp',
  'sf2/tables.cpp',
)
