fuzz_sources = setup_source + files(
  'bank_targets.cpp',
  'fixtures.cpp',
  'osc_target.cpp',
  'rig.cpp',
  'scala_target.cpp',
  'shell_target.cpp',
  'song_targets.cpp',
  'state_targets.cpp',
  'stream_targets.cpp',
)
fuzz_deps = [support_dep, osc_server_dep, plugin_core_dep]

if get_option('fuzzers')
  executable(
    'tutti-fuzz', fuzz_sources, 'fuzzer_main.cpp',
    dependencies: fuzz_deps, link_args: '-fsanitize=fuzzer',
  )
else
  # Only so that the compiler and the linter see it.
  static_library('tutti-fuzzer-main', 'fuzzer_main.cpp', dependencies: fuzz_deps, override_options: test_options)
  test('fuzz', executable(
    'test-fuzz', fuzz_sources, 'replay_test.cpp',
    dependencies: [test_dep, fuzz_deps], override_options: test_options,
  ))
endif
