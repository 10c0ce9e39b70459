test(
  'song',
  executable(
    'test-song',
    files('faults_test.cpp', 'properties_test.cpp', 'song_test.cpp'),
    dependencies: [test_dep, rapidcheck_dep],
    override_options: test_options,
  ),
)
