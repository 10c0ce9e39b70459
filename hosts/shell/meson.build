shell_sources = files(
  'bank_commands.cpp',
  'command.cpp',
  'descriptor_session.cpp',
  'effect_commands.cpp',
  'event_commands.cpp',
  'fluidsynth_terms.cpp',
  'general_commands.cpp',
  'mode_commands.cpp',
  'monitor_command.cpp',
  'player_commands.cpp',
  'profile_commands.cpp',
  'router_commands.cpp',
  'server.cpp',
  'session.cpp',
  'setting_commands.cpp',
  'shell.cpp',
  'startup_file.cpp',
  'surroundings.cpp',
  'test_command.cpp',
  'tuning_commands.cpp',
  'words.cpp',
)
shell_lib = static_library('tutti-shell', shell_sources, dependencies: core_dep, override_options: cold_options)
shell_dep = declare_dependency(link_with: shell_lib, dependencies: core_dep)

# Without devices, the program takes commands only from the file of -f.
if with_devices
  terminal_lib = static_library(
    'tutti-terminal', files('line_editor.cpp', 'standard_input.cpp'),
    dependencies: [shell_dep, found['libedit']], override_options: cold_options,
  )
  shell_dep = declare_dependency(link_with: terminal_lib, dependencies: [shell_dep, found['libedit']])
endif
