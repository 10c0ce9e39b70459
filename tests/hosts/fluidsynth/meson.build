test('fluidsynth-exports', check_exports, args: [fluidsynth_lib, 'libfluidsynth.so.3', files('../../../hosts/fluidsynth/exports.h')] + (with_devices ? ['pa_proplist_gets'] : []))
system_fluidsynth = found['fluidsynth'].get_variable('libdir') / 'libfluidsynth.so.3'
test(
  'fluidsynth-complete', find_program('check-complete'),
  args: [system_fluidsynth, fluidsynth_lib, found['fluidsynth'].get_variable('includedir') / 'fluidsynth'],
)

# It knows nothing of Tutti: SDL2_mixer brings in whichever libfluidsynth.so.3 the loader finds.
sdl_player = executable('sdl-player', 'sdl_player.c', dependencies: found['SDL2_mixer'])

test('fluidsynth', executable(
  'test-fluidsynth', 'library_test.cpp',
  cpp_args: [
    '-DTUTTI_SDL_PLAYER="@0@"'.format(sdl_player.full_path()),
    '-DTUTTI_STAND_IN="@0@"'.format(fluidsynth_lib.full_path()),
  ],
  link_with: fluidsynth_lib,
  dependencies: [test_dep, tutti_dep], override_options: test_options,
), depends: sdl_player, timeout: 120)

compared_test = executable(
  'test-fluidsynth-compared',
  files(
    'compared/channels_test.cpp',
    'compared/commands_test.cpp',
    'compared/compared.cpp',
    'compared/fonts_test.cpp',
    'compared/midi_test.cpp',
    'compared/sequencer_test.cpp',
    'compared/settings_test.cpp',
    'compared/sound_test.cpp',
    'compared/voices_test.cpp',
  ) + (is_variable('jack_probe_dep') ? files('compared/drivers_test.cpp') : []),
  cpp_args: '-DTUTTI_SYSTEM_FLUIDSYNTH="@0@"'.format(system_fluidsynth),
  # check-reached needs the first. The second lets LD_LIBRARY_PATH choose the library.
  link_args: ['-Wl,-z,lazy', '-Wl,--enable-new-dtags'],
  link_with: fluidsynth_lib,
  dependencies: [test_dep, get_variable('jack_probe_dep', [])], override_options: test_options,
)
if is_variable('jack_probe_dep')
  test('fluidsynth-compared', with_servers, args: ['jackd', files('compared/check-reached'), compared_test, fluidsynth_lib], timeout: 300)
else
  test('fluidsynth-compared', compared_test, timeout: 300)
endif
threads_test = executable(
  'test-fluidsynth-threads', 'threads_test.cpp', link_with: fluidsynth_lib, dependencies: test_dep, override_options: test_options,
)
test('fluidsynth-callback', threads_test, args: '--test-case=*callback*', suite: ['realtime', 'thread'], timeout: 120)
test('fluidsynth-ahead', threads_test, args: '--test-case-exclude=*callback*', suite: 'thread', timeout: 120)

if is_variable('stage_dep') and with_host_tests
  programs_test = executable('test-fluidsynth-programs', 'programs_test.cpp', dependencies: stage_dep, override_options: test_options)
  test(
    'programs', with_servers, args: ['jackd fluidsynth lmms csound qsynth Xvfb /usr/games/dsda-doom', programs_test],
    # Not on the stand-in, which Meson would then put on the path of both runs.
    depends: tutti_program, suite: 'hosts', is_parallel: false, timeout: 600,
  )
endif
