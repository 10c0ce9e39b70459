test('files', executable(
  'test-files', files('files_test.cpp'),
  dependencies: test_dep, override_options: test_options,
))
