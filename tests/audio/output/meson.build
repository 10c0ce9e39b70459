test('output', executable(
  'test-output', files('output_test.cpp'),
  dependencies: test_dep, override_options: test_options,
))
