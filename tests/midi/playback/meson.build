test(
  'playback',
  executable(
    'test-playback',
    files('player_test.cpp', 'router_test.cpp', 'stream_parser_test.cpp'),
    dependencies: [test_dep, rapidcheck_dep],
    override_options: test_options,
  ),
  suite: 'realtime',
)
