shell_sources = files(
  'bank_commands.cpp',
  'command.cpp',
  'descriptor_session.cpp',
  'effect_commands.cpp',
  'event_commands.cpp',
  'foreign_settings.cpp',
  'general_commands.cpp',
  'mode_commands.cpp',
  'monitor_command.cpp',
  'player_commands.cpp',
  'profile_commands.cpp',
  'router_commands.cpp',
  'session.cpp',
  'setting_commands.cpp',
  'shell.cpp',
  'startup_file.cpp',
  'test_command.cpp',
  'tuning_commands.cpp',
  'words.cpp',
)
shell_deps = [core_dep]

# Without devices, commands come only from the file of -f.
if with_devices
  shell_sources += files('line_editor.cpp', 'server.cpp', 'standard_input.cpp')
  shell_deps += found['libedit']
endif

shell_lib = static_library('tutti-shell', shell_sources, dependencies: shell_deps, override_options: cold_options)
shell_dep = declare_dependency(link_with: shell_lib, dependencies: shell_deps)
