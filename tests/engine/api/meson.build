examples = []
foreach name : ['first.c', 'first.cpp', 'song.c', 'job.c', 'callback.cpp']
  source = custom_target(
    input: meson.project_source_root() / (name == 'first.c' ? 'README.md' : 'docs/library.md'),
    output: name,
    command: [find_program('extract-example'), '@INPUT@', name],
    capture: true,
  )
  # Held to the oldest standards that the headers promise.
  examples += executable(
    'example-' + name.underscorify(), source,
    dependencies: tutti_dep,
    override_options: ['c_std=c99', 'cpp_std=c++17', 'warning_level=3', 'unity=off'] + test_options,
  )
endforeach

api_test = executable(
  'test-api', files('api_test.cpp', 'examples_test.cpp', 'jobs_test.cpp', 'shaping_test.cpp'),
  cpp_args: '-DTUTTI_EXAMPLES_DIR="@0@"'.format(meson.current_build_dir()),
  dependencies: [test_dep, tutti_dep], override_options: test_options,
)
test('api', api_test, depends: examples, suite: ['realtime', 'thread'], timeout: 120)

check_exports = find_program('check-exports')
if get_option('default_library') == 'shared'
  test('api-exports', check_exports, args: [tutti_lib, 'libtutti.so.0', files('../../../engine/include/tutti/tutti.h')])
endif
