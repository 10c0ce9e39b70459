test('engine', executable(
  'test-engine',
  files(
    'dls_test.cpp',
    'real_songs_test.cpp',
    'renderer_test.cpp',
    'scala_test.cpp',
    'settings_test.cpp',
    'sfz_choice_test.cpp',
    'sfz_sound_test.cpp',
    'song_effects_test.cpp',
    'synth_test.cpp',
  ),
  cpp_args: '-DTUTTI_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  dependencies: test_dep, override_options: test_options,
), timeout: 300)
