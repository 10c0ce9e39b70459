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
  'live_module.cpp',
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
cli_deps = [
  core_dep, found['CLI11'], dependency('dl'),
  declare_dependency(compile_args: [modules_define, '-DTUTTI_DEVICES=@0@'.format(with_devices.to_int())]),
]

live_module = []
if with_devices
  setup_source = files('window/setup.cpp')
  # It takes the engine, the shell and the console from the program, so that there is one of each.
  live_parts = []
  foreach part : [devices_lib, osc_lib, osc_server_lib, plugin_core_lib, terminal_lib]
    live_parts += part.extract_all_objects(recursive: false)
  endforeach
  live_module = shared_module(
    'live',
    files('live_session.cpp', 'live_shell.cpp', 'remote_control.cpp'), setup_source,
    files('window/device_chooser.cpp', 'window/live_model.cpp', 'window/live_window.cpp', 'window/setup_file.cpp'),
    objects: live_parts,
    include_directories: root_include,
    dependencies: [core_deps, device_libraries, found['libedit'], plugin_core_dep.partial_dependency(compile_args: true)],
    name_prefix: '',
    override_options: cold_options,
    install: true,
    install_dir: modules_dir,
  )
  if with_window
    install_data('window/tutti.desktop', install_dir: get_option('datadir') / 'applications')
    install_data('window/tutti.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
  endif
endif
