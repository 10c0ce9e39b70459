test('render', executable(
  'test-render', files('faults_test.cpp', 'limits_test.cpp', 'render_test.cpp', 'run_test.cpp'),
  cpp_args: [
    '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
    '-DTUTTI_DEVICES=@0@'.format(with_devices.to_int()),
  ] + (with_fluidsynth ? ['-DTUTTI_STAND_IN="@0@"'.format(fluidsynth_lib.full_path()), modules_define] : []),
  dependencies: test_dep, override_options: test_options,
), depends: [tutti_program] + (with_fluidsynth ? [fluidsynth_lib] : []), timeout: 300)

if with_devices
  test('full-disk', find_program('full-disk'), args: tutti_program, timeout: 120)
endif
