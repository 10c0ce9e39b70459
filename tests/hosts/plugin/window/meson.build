editor_tests = executable(
  'test-editor', files('banks_test.cpp', 'controls_test.cpp'), dependencies: [test_dep, window_dep], override_options: test_options,
)
test('editor', editor_tests, args: '--test-case-exclude=*side by side*', suite: 'realtime', timeout: 300)
test('editor-threads', editor_tests, args: '--test-case=*side by side*', suite: ['realtime', 'thread'], timeout: 300)

if is_variable('window_module') and with_formats
  # setup-v1.txt is a set-up of version 1. Every later release must open it: never edit it.
  window_tests = executable(
    'test-window', files('embedded_test.cpp', 'program_test.cpp'), setup_source,
    cpp_args: [
      '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
      '-DTUTTI_HOST_TESTS=@0@'.format(with_host_tests.to_int()),
      '-DTUTTI_SETUP_FIXTURE="@0@"'.format(meson.current_source_dir() / 'setup-v1.txt'),
      '-DTUTTI_DESKTOP_ENTRY="@0@"'.format(meson.project_source_root() / 'hosts/cli/window/tutti.desktop'),
    ],
    dependencies: [plugin_hosts_dep, window_dep, jack_probe_dep], override_options: test_options,
  )
  test(
    'window', with_servers, args: ['Xvfb xdotool jackd jalv.gtk3 desktop-file-validate', window_tests],
    depends: [plugin_modules, window_module, tutti_program], timeout: 600,
  )
endif
