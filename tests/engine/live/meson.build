test('live', executable(
  'test-live', files('live_test.cpp', 'loader_test.cpp'), dependencies: test_dep, override_options: test_options,
), timeout: 300)
