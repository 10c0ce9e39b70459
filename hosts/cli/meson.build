cli_sources = files(
  'batch_plan.cpp',
  'batch_report.cpp',
  'batch_run.cpp',
  'console.cpp',
  'fluidsynth_command.cpp',
  'fluidsynth_dump.cpp',
  'fluidsynth_flags.cpp',
  'heap.cpp',
  'info_command.cpp',
  'installed.cpp',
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
# The way from the installed program to the installed modules.
modules_path = run_command(
  'realpath', '--canonicalize-missing', '--no-symlinks', '--relative-to', get_option('prefix') / get_option('bindir'),
  get_option('prefix') / modules_dir, check: true,
).stdout().strip()
modules_define = '-DTUTTI_MODULES_INSTALLED="@0@"'.format(modules_path)
cli_deps = [core_dep, shell_dep, found['CLI11'], declare_dependency(compile_args: modules_define)]

if with_devices
  cli_sources += files('live_session.cpp', 'live_shell.cpp', 'remote_control.cpp')
  setup_file_source = files('window/setup_file.cpp')
  cli_sources += [setup_file_source, files('window/device_chooser.cpp', 'window/live_model.cpp', 'window/live_window.cpp')]
  cli_deps += [devices_dep, osc_server_dep, plugin_core_dep, dependency('dl')]
  if with_window
    install_data('window/tutti.desktop', install_dir: get_option('datadir') / 'applications')
    install_data('window/tutti.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
  endif
else
  cli_sources += files('no_live_session.cpp')
endif
