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
  'sound_test_commands.cpp',
  'synth_options.cpp',
)
cli_deps = [core_dep, shell_dep, found['CLI11']]

if with_devices
  cli_sources += files('live_session.cpp', 'live_shell.cpp', 'remote_control.cpp')
  cli_deps += [devices_dep, osc_server_dep]
else
  cli_sources += files('no_live_session.cpp')
endif
