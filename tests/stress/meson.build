# scripts/sanitize builds and runs the suites `realtime` and `thread`, each under its sanitizer.
test(
  'stress', executable('test-stress', 'stress.cpp', dependencies: support_dep, override_options: test_options),
  suite: ['realtime', 'thread'], timeout: 600,
)
