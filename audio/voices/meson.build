core_sources += files(
  'envelope.cpp',
  'scalar_kernels.cpp',
  'sinc_table.cpp',
  'vector_kernels.cpp',
  'voice.cpp',
  'voice_group.cpp',
  'voice_pool.cpp',
)
