core_sources += files(
  'held_notes.cpp',
  'loop_start.cpp',
  'player.cpp',
  'router.cpp',
  'song_clock.cpp',
  'stream_parser.cpp',
)
