audio_test = executable(
  'test-audio', files('audio_half_test.cpp', 'kernel_test.cpp', 'voice_test.cpp'),
  dependencies: test_dep, override_options: test_options,
)
test('audio', audio_test, timeout: 300)
