# What every format of the plug-in shares.
plugin_core_dep = declare_dependency(
  link_with: static_library('tutti-plugin', 'bank_loader.cpp', 'core.cpp', 'state.cpp', dependencies: core_dep, pic: true),
  dependencies: core_dep,
)
subdir('lv2')
