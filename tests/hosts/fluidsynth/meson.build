test('fluidsynth-exports', check_exports, args: [fluidsynth_lib, 'libfluidsynth.so.3', files('../../../hosts/fluidsynth/exports.h')])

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
