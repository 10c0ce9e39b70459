shell_test = executable(
  'test-shell', files('commands_test.cpp', 'fluidsynth_test.cpp', 'input_test.cpp'),
  cpp_args: [
    '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
    '-DTUTTI_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  ],
  dependencies: [test_dep, shell_dep, jack_probe_dep], override_options: test_options,
)
test('shell', with_servers, args: ['fluidsynth jackd', shell_test], depends: tutti_program, timeout: 600)
