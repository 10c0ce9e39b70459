core_sources += files(
  'block_commands.cpp',
  'envelope.cpp',
  'extras.cpp',
  'render_block.cpp',
  'scalar_kernels.cpp',
  'sinc_table.cpp',
  'voice.cpp',
  'voice_group.cpp',
  'voice_pool.cpp',
  'volume_shapes.cpp',
)
kernel_sources += files('vector_kernels.cpp')
