sound_tests = executable(
  'test-sound', files('commands_test.cpp', 'regression_test.cpp'),
  cpp_args: [
    '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
    '-DTUTTI_BASELINES="@0@"'.format(meson.current_source_dir() / 'baselines'),
  ],
  dependencies: test_dep, override_options: test_options,
)
test('sound', sound_tests, depends: tutti_program, timeout: 300)

# `ninja -C build baselines`, after a change of sound that is meant.
run_target('baselines', command: [sound_tests, '--no-skip', '--test-case=rewrite*'], depends: tutti_program)
