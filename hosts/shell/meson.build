shell_lib = static_library(
  'tutti-shell',
  files(
    'command.cpp',
    'general_commands.cpp',
    'profile_commands.cpp',
    'session.cpp',
    'shell.cpp',
    'test_command.cpp',
    'text_file.cpp',
    'words.cpp',
  ),
  dependencies: core_dep,
  override_options: ['optimization=1'],
)
shell_dep = declare_dependency(link_with: shell_lib, dependencies: core_dep)
