core_sources += files(
  'envelope.cpp',
  'scalar_kernels.cpp',
  'sinc_table.cpp',
  'voice.cpp',
  'voice_group.cpp',
  'voice_pool.cpp',
)
kernel_sources += files('vector_kernels.cpp')
