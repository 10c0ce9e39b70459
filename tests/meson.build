doctest_dep = found['doctest']
rapidcheck_dep = found['rapidcheck']
test_dep = declare_dependency(
  link_with: static_library('tutti-test-main', 'main.cpp', dependencies: doctest_dep),
  dependencies: [support_dep, doctest_dep],
  compile_args: ['-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS'],
)
# Test code takes longer to optimize than to run.
test_options = ['optimization=0']
# Runs a suite that needs other programs. They are its first argument.
with_servers = find_program('../scripts/with-servers')

# Other programs cannot run what needs a sanitizer's library, and the emulator is too slow for it.
with_host_tests = get_option('b_sanitize') == 'none'

subdir('queues')
subdir('banks')
subdir('midi/front')
subdir('midi/song')
subdir('midi/playback')
subdir('audio')
subdir('audio/effects')
subdir('audio/output')
subdir('engine')
subdir('engine/files')
subdir('engine/live')
subdir('engine/api')
subdir('stress')
if with_program
  subdir('hosts/cli')
  subdir('profiler')
  subdir('sound')
  subdir('hosts/manual')
endif
if with_program and with_devices
  subdir('hosts/devices')
  subdir('hosts/osc')
  subdir('hosts/shell')
endif
if with_fluidsynth
  subdir('hosts/fluidsynth')
endif
if with_program and with_devices and with_plugin and with_fluidsynth
  released_parts = [tutti_program, tutti_lib, fluidsynth_lib, lv2_turtle[1]]
  test('released', find_program('released/check'), args: released_parts)
  run_target('released-names', command: [find_program('released/check'), '--add', released_parts], depends: live_module)
endif
if with_plugin
  subdir('hosts/plugin')
endif

if with_python and with_program and with_host_tests
  subdir('hosts/python')
endif
