devices_deps = [core_dep]
foreach name : ['alsa', 'dbus-1', 'jack', 'rtaudio', 'rtmidi']
  devices_deps += found[name]
endforeach

devices_lib = static_library(
  'tutti-devices',
  files(
    'jack_client.cpp',
    'jack_output.cpp',
    'listing.cpp',
    'midi_source.cpp',
    'null_output.cpp',
    'output.cpp',
    'recording.cpp',
    'rig.cpp',
    'rtaudio_output.cpp',
    'rtaudio_system.cpp',
    'rtmidi_input.cpp',
    'scheduling.cpp',
  ),
  dependencies: devices_deps,
  override_options: cold_options,
)
devices_dep = declare_dependency(link_with: devices_lib, dependencies: core_dep)
