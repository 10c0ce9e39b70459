stage_dep = declare_dependency(
  compile_args: '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
  dependencies: [test_dep, devices_dep, jack_probe_dep],
)
devices_test = executable(
  'test-devices', files('jack_test.cpp', 'pulse_test.cpp', 'session_test.cpp'),
  dependencies: stage_dep, override_options: test_options,
)
test('devices', with_servers, args: ['jackd pulseaudio parec', devices_test], depends: tutti_program, timeout: 600)

# scripts/test-hosts runs the suite `hosts`.
if with_host_tests
  hosts_test = executable(
    'test-hosts', files('alsa_guest_test.cpp', 'pipewire_test.cpp'), dependencies: stage_dep, override_options: test_options,
  )
  test(
    'alsa', with_servers,
    args: ['qemu-system-x86_64 aplaymidi', files('../../../scripts/alsa-guest'), hosts_test, '--source-file=*alsa_guest*'],
    depends: tutti_program, suite: 'hosts', is_parallel: false, timeout: 1200,
  )
  test(
    'pipewire', with_servers, args: ['pipewire wireplumber parec', hosts_test, '--source-file=*pipewire*'],
    depends: tutti_program, suite: 'hosts', timeout: 600,
  )
endif
