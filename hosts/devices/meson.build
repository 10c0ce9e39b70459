devices_lib = static_library(
  'tutti-devices',
  files(
    'null_output.cpp',
    'output.cpp',
    'rig.cpp',
    'scheduling.cpp',
  ),
  dependencies: core_dep,
)
devices_dep = declare_dependency(link_with: devices_lib, dependencies: core_dep)
