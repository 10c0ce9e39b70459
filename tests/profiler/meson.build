test('profiler', executable(
  'test-profiler', files('profiler_test.cpp', 'shell_test.cpp', 'verbose_log_test.cpp'),
  dependencies: [test_dep, shell_dep], override_options: test_options,
), suite: ['realtime', 'thread'], timeout: 120)
