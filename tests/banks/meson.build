test('banks', executable(
  'test-banks',
  files('file_test.cpp', 'loading_test.cpp', 'modulators_test.cpp', 'printable_test.cpp', 'properties_test.cpp',
        'samples_test.cpp', 'sfz_test.cpp', 'zones_test.cpp'),
  dependencies: [test_dep, rapidcheck_dep],
  override_options: test_options,
), timeout: 300)
