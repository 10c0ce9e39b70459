test('shell', executable(
  'test-shell', files('commands_test.cpp', 'input_test.cpp'),
  dependencies: [test_dep, shell_dep], override_options: test_options,
))
