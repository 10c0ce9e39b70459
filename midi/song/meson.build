core_deps += dependency('zlib', include_type: 'system')
core_sources += files(
  'chunks.cpp',
  'cursor.cpp',
  'loop_points.cpp',
  'repairs.cpp',
  'rmi.cpp',
  'score.cpp',
  'song.cpp',
  'sysex_store.cpp',
  'tempo_map.cpp',
  'track_reader.cpp',
  'xmf.cpp',
)
