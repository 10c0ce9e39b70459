lv2_test_dep = declare_dependency(
  compile_args: [
    '-DTUTTI_LV2_BUNDLE="@0@"'.format(lv2_bundle),
    '-DTUTTI_STATE_FIXTURE="@0@"'.format(meson.current_source_dir() / 'state-v1.ttl'),
  ],
  dependencies: [test_dep, found['lilv-0']],
)
lv2_tests = executable(
  'test-lv2', files('bundle_test.cpp', 'host.cpp', 'playing_test.cpp', 'state_test.cpp'),
  dependencies: [lv2_test_dep, plugin_core_dep], override_options: test_options,
)
test('lv2', lv2_tests, args: '--test-case-exclude=*side by side*', depends: [lv2_module, lv2_turtle],
     suite: 'realtime', timeout: 300)
# The only cases with several threads. The rest would take ThreadSanitizer long.
test('lv2-threads', lv2_tests, args: '--test-case=*side by side*', depends: [lv2_module, lv2_turtle],
     suite: ['realtime', 'thread'], timeout: 300)

if is_variable('jack_probe_dep') and with_host_tests
  jalv_test = executable(
    'test-jalv', 'jalv_test.cpp', dependencies: [lv2_test_dep, jack_probe_dep], override_options: test_options,
  )
  test('jalv', with_servers, args: ['jackd jalv', jalv_test], depends: [lv2_module, lv2_turtle], timeout: 300)
endif

if with_host_tests
  ardour_test = executable('test-ardour', 'ardour_test.cpp', dependencies: lv2_test_dep, override_options: test_options)
  test('ardour', with_servers, args: ['ardour7-lua ardour7-export', ardour_test], depends: [lv2_module, lv2_turtle],
       suite: 'hosts', timeout: 600)
endif
