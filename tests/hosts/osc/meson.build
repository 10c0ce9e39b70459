osc_test = executable(
  'test-osc',
  files(
    'codec_property_test.cpp',
    'codec_test.cpp',
    'surface_test.cpp',
    'dispatcher_test.cpp',
    'durability_test.cpp',
    'frame_clock_test.cpp',
    'program_test.cpp',
    'tree_test.cpp',
  ),
  cpp_args: [
    '-DTUTTI_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
  ],
  dependencies: [test_dep, osc_server_dep, rapidcheck_dep, found['liblo']],
  override_options: test_options,
)
test('osc', with_servers, args: ['jq oscsend', osc_test], depends: tutti_program, timeout: 120)
