python_tests = [
  '-m', 'pytest', '-q', '-p', 'no:cacheprovider', '--rootdir', meson.current_source_dir(), meson.current_source_dir(),
]
python_env = {'PYTHONPATH': python_path, 'PYTHONDONTWRITEBYTECODE': '1', 'TUTTI_PROGRAM': tutti_program.full_path()}
test(
  'python', python, args: python_tests + ['-k', 'not test_packaging'],
  env: python_env, depends: [python_package, tutti_program], timeout: 600,
  priority: 1,  # the longest starts first
)
# It builds the engine once more, so scripts/test-hosts runs it.
test(
  'wheel', python, args: python_tests + ['-k', 'test_packaging'],
  env: python_env, depends: [python_package, tutti_program], suite: 'hosts', is_parallel: false, timeout: 1200,
)
