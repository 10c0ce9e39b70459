osc_lib = static_library(
  'tutti-osc',
  files(
    'codec/message.cpp',
    'codec/packet.cpp',
    'codec/pattern.cpp',
    'codec/tree.cpp',
    'codec/writer.cpp',
  ),
  dependencies: core_dep,
  # Otherwise the look-up's parts are not inlined into each other.
  gnu_symbol_visibility: 'hidden',
)
osc_dep = declare_dependency(link_with: osc_lib, dependencies: core_dep)

if with_devices
  osc_server_lib = static_library(
    'tutti-osc-server',
    files(
      'control/binding.cpp',
      'control/control.cpp',
      'control/surface.cpp',
      'control/surface_commands.cpp',
      'control/history.cpp',
      'control/midi_learn.cpp',
      'ports/catalog.cpp',
      'ports/file_ports.cpp',
      'ports/port.cpp',
      'ports/reference.cpp',
      'ports/session_ports.cpp',
      'ports/sound_ports.cpp',
      'server/clients.cpp',
      'server/dispatcher.cpp',
      'server/endpoint.cpp',
      'server/frame_clock.cpp',
      'server/job_queue.cpp',
      'server/schedule.cpp',
      'server/server.cpp',
      'server/udp_socket.cpp',
      'server/watcher.cpp',
    ),
    dependencies: core_dep,
    # Its time goes into system calls.
    override_options: cold_options,
  )
  osc_server_dep = declare_dependency(link_with: osc_server_lib, dependencies: [osc_dep, shell_dep])
endif
