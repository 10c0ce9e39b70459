benchmark_dep = found['benchmark']
benchmark_main_dep = [benchmark_dep, cpp.find_library('benchmark_main')]

# One benchmark for each primitive.
executable(
  'bench-parts',
  files(
    'effects_bench.cpp',
    'output_bench.cpp',
    'profiler_bench.cpp',
    'ring_bench.cpp',
    'voice_bench.cpp',
  ),
  dependencies: [support_dep, benchmark_main_dep],
)

if with_devices
  executable(
    'bench-osc', 'osc_bench.cpp',
    dependencies: [support_dep, osc_dep, benchmark_dep, found['liblo']],
  )
  executable('bench-osc-load', 'osc_load.cpp', dependencies: [support_dep, osc_server_dep])
endif

executable('bench-schemes', 'schemes_bench.cpp', dependencies: support_dep)
executable('bench-render', 'render_bench.cpp', dependencies: support_dep, override_options: cold_options)
executable('bench-sizes', 'sizes_bench.cpp', dependencies: support_dep, override_options: cold_options)
executable('bench-start', 'start_bench.cpp', dependencies: support_dep, override_options: cold_options)
executable('bench-day-soak', 'day_soak.cpp', dependencies: support_dep, override_options: cold_options)

if with_program and with_devices
  executable(
    'bench-callback', 'callback_bench.cpp',
    dependencies: [devices_dep, support_dep, dependency('dl')], override_options: cold_options,
  )
  foreach name, source : {'bench-latency': 'latency_bench.cpp', 'bench-live-soak': 'live_soak.cpp'}
    executable(
      name, source,
      cpp_args: '-DTUTTI_PROGRAM="@0@"'.format(tutti_program.full_path()),
      dependencies: jack_probe_dep, override_options: cold_options,
    )
  endforeach
endif
