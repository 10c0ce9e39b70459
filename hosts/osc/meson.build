osc_lib = static_library(
  'tutti-osc',
  files(
    'codec/message.cpp',
    'codec/packet.cpp',
    'codec/pattern.cpp',
    'codec/tree.cpp',
    'codec/writer.cpp',
    'server/endpoint.cpp',
    'server/frame_clock.cpp',
    'server/lane.cpp',
    'server/udp_socket.cpp',
  ),
  dependencies: core_dep,
)
osc_dep = declare_dependency(link_with: osc_lib, dependencies: core_dep)
