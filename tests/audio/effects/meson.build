test('effects', executable(
  'test-effects', files('effects_test.cpp'),
  dependencies: test_dep, override_options: test_options,
))
