cli_sources = files(
  'batch_plan.cpp',
  'batch_run.cpp',
  'console.cpp',
  'fluidsynth_command.cpp',
  'fluidsynth_dump.cpp',
  'fluidsynth_flags.cpp',
  'heap.cpp',
  'info_command.cpp',
  'interrupt.cpp',
  'live_commands.cpp',
  'main.cpp',
  'option_parser.cpp',
  'profile_command.cpp',
  'render_command.cpp',
  'render_task.cpp',
  'run_command.cpp',
  'sound_test_commands.cpp',
  'synth_options.cpp',
)
# The way from the installed program to the installed stand-in.
stand_in_path = run_command(
  'realpath', '--canonicalize-missing', '--no-symlinks', '--relative-to', get_option('prefix') / get_option('bindir'),
  get_option('prefix') / fluidsynth_dir, check: true,
).stdout().strip()
stand_in_define = '-DTUTTI_STAND_IN_INSTALLED="@0@"'.format(stand_in_path)
cli_deps = [core_dep, shell_dep, found['CLI11'], declare_dependency(compile_args: stand_in_define)]

if with_devices
  cli_sources += files('live_session.cpp', 'live_shell.cpp', 'remote_control.cpp')
  cli_deps += [devices_dep, osc_server_dep]
else
  cli_sources += files('no_live_session.cpp')
endif
