core_sources += files(
  'held_notes.cpp',
  'player.cpp',
  'router.cpp',
  'song_clock.cpp',
  'stream_parser.cpp',
)
