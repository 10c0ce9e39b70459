device_libraries = []
foreach name : ['alsa', 'dbus-1', 'jack', 'rtaudio', 'rtmidi']
  device_libraries += found[name]
endforeach

devices_lib = static_library(
  'tutti-devices',
  files(
    'alsa_input.cpp',
    'alsa_names.cpp',
    'alsa_output.cpp',
    'alsa_pcm.cpp',
    'alsa_sequencer.cpp',
    'input_keeper.cpp',
    'jack_client.cpp',
    'jack_input.cpp',
    'jack_output.cpp',
    'jack_patchbay.cpp',
    'listing.cpp',
    'midi_source.cpp',
    'null_output.cpp',
    'output.cpp',
    'period_buffer.cpp',
    'pulse_output.cpp',
    'recording.cpp',
    'device_session.cpp',
    'rtaudio_system.cpp',
    'rtkit.cpp',
    'scheduling.cpp',
    'watcher.cpp',
  ),
  dependencies: [core_dep, device_libraries],
  override_options: cold_options,
)
devices_dep = declare_dependency(link_with: devices_lib, dependencies: core_dep)
