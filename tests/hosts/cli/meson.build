test('render', executable(
  'test-render', files('faults_test.cpp', 'limits_test.cpp', 'render_test.cpp'),
  cpp_args: [
    '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
    '-DTUTTI_DEVICES=@0@'.format(with_devices.to_int()),
  ],
  dependencies: test_dep, override_options: test_options,
), depends: tutti_program, timeout: 300)
