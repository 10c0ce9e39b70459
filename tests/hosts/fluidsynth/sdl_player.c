// Plays a song through SDL2_mixer as a game would, and writes what is mixed to standard output. It takes no
// longer than mixing does. The bank is named by SDL_SOUNDFONTS.
#include <SDL.h>
#include <SDL_mixer.h>
#include <stdio.h>

static void record(void* unused, Uint8* mixed, int size) {
    (void)unused;
    if (Mix_PlayingMusic()) {
        fwrite(mixed, 1, (size_t)size, stdout);
    }
}

int main(int argc, char** argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: sdl-player SONG s16|float\n");
        return 2;
    }
    SDL_setenv("SDL_AUDIODRIVER", "disk", 1);
    SDL_setenv("SDL_DISKAUDIODELAY", "0", 1);
    SDL_setenv("SDL_FORCE_SOUNDFONTS", "1", 1);
    const Uint16 format = SDL_strcmp(argv[2], "float") == 0 ? AUDIO_F32SYS : AUDIO_S16SYS;
    if (SDL_Init(SDL_INIT_AUDIO) != 0 || Mix_OpenAudioDevice(44100, format, 2, 1024, NULL, 0) != 0) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 1;
    }
    Mix_SetPostMix(record, NULL);
    Mix_Music* music = Mix_LoadMUS(argv[1]);
    if (music == NULL || Mix_PlayMusic(music, 1) != 0) {
        fprintf(stderr, "%s\n", Mix_GetError());
        return 1;
    }
    while (Mix_PlayingMusic()) {
        SDL_Delay(5);
    }
    Mix_FreeMusic(music);
    Mix_CloseAudio();
    SDL_Quit();
    return 0;
}
