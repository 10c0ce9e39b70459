test(
  'front',
  executable(
    'test-front',
    files(
      'controls_test.cpp',
      'modulation_test.cpp',
      'notes_test.cpp',
      'parts_test.cpp',
      'playing_test.cpp',
      'rig.cpp',
      'system_test.cpp',
      'tone_test.cpp',
      'voices_test.cpp',
    ),
    dependencies: [test_dep, rapidcheck_dep],
    override_options: test_options,
  ),
)
