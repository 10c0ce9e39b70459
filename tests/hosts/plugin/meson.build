with_formats = with_clap and with_vst3
plugin_modules = [lv2_module, lv2_turtle]
host_sources = files('host.cpp', 'lv2_host.cpp')
host_deps = [test_dep, plugin_core_dep, found['lilv-0'], dependency('dl')]
host_defines = [
  '-DTUTTI_LV2_BUNDLE="@0@"'.format(lv2_bundle),
  '-DTUTTI_STATE_FIXTURE="@0@"'.format(meson.current_source_dir() / 'state-v1.ttl'),
]
if with_formats
  plugin_modules += [clap_module, vst3_module, vst3_bundle]
  host_sources += files('clap_host.cpp', 'vst3_host.cpp')
  host_deps += found['dpf-source']
  host_defines += [
    '-DTUTTI_CLAP="@0@"'.format(clap_module.full_path()),
    '-DTUTTI_VST3="@0@"'.format(vst3_module.full_path()),
    '-DTUTTI_VST3_BUNDLE="@0@"'.format(vst3_bundle.full_path()),
  ]
endif
plugin_hosts_dep = declare_dependency(
  link_with: static_library(
    'tutti-test-hosts', host_sources, cpp_args: host_defines, dependencies: host_deps, override_options: test_options,
  ),
  compile_args: host_defines, dependencies: host_deps,
)

plugin_tests = executable(
  'test-plugin', files('bundle_test.cpp', 'playing_test.cpp', 'state_test.cpp'), with_formats ? files('formats_test.cpp') : [],
  dependencies: plugin_hosts_dep, override_options: test_options,
)
test('plugin', plugin_tests, args: '--test-case-exclude=*side by side*', depends: plugin_modules, suite: 'realtime', timeout: 300)
# The only cases with several threads. The rest would take ThreadSanitizer long.
test('plugin-threads', plugin_tests, args: '--test-case=*side by side*', depends: plugin_modules,
     suite: ['realtime', 'thread'], timeout: 300)

if with_window
  subdir('window')
endif

if is_variable('jack_probe_dep') and with_host_tests
  jalv_test = executable(
    'test-jalv', 'jalv_test.cpp', dependencies: [plugin_hosts_dep, jack_probe_dep], override_options: test_options,
  )
  test('jalv', with_servers, args: ['jackd jalv', jalv_test], depends: plugin_modules, timeout: 300)
endif

if with_host_tests and with_formats
  ardour_test = executable('test-ardour', 'ardour_test.cpp', dependencies: plugin_hosts_dep, override_options: test_options)
  test('ardour', with_servers, args: ['ardour7-lua ardour7-export qtractor', ardour_test], depends: plugin_modules,
       suite: 'hosts', timeout: 600)
endif
