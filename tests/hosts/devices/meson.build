devices_test = executable(
  'test-devices', files('jack_test.cpp', 'pulse_test.cpp', 'session_test.cpp'),
  cpp_args: '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
  dependencies: [test_dep, devices_dep, jack_probe_dep], override_options: test_options,
)
test('devices', with_servers, args: ['jackd pulseaudio parec', devices_test], depends: tutti_program, timeout: 600)
