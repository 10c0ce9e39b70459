test('osc', executable(
  'test-osc',
  files('codec_property_test.cpp', 'codec_test.cpp', 'frame_clock_test.cpp', 'tree_test.cpp'),
  dependencies: [test_dep, osc_dep, rapidcheck_dep, dependency('liblo', include_type: 'system')],
  override_options: test_options,
))
