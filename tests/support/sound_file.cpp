#include "tests/support/sound_file.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <memory>
#include <stdexcept>

#include "tests/support/temp_folder.h"

namespace tutti::test {
namespace {

/// As `flac --keep-foreign-metadata` leaves it, after the first block.
void addLoopToFlac(const std::filesystem::path& path, std::array<unsigned, 2> loop) {
    const std::string block =
        "riff" +
        riffChunk("smpl", fieldsOf(4, {0, 0, 0, 57, 0, 0, 0, 1, 0, 0, 0, loop[0], loop[1] - 1, 0, 0}));
    const std::string file = readFile(path).insert(42, fieldsOf(1, {2, 0, 0, std::ssize(block)}) + block);
    std::ofstream(path, std::ios::binary) << file;
}

}  // namespace

SoundFile readSoundFile(const std::filesystem::path& path) {
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info), sf_close);
    if (file == nullptr || info.channels != 2) {
        throw std::runtime_error(path.string() + ": " + (file ? "not stereo" : sf_strerror(nullptr)));
    }
    std::vector<float> samples;
    std::array<float, 4096> buffer{};
    while (const sf_count_t count = sf_read_float(file.get(), buffer.data(), buffer.size())) {
        samples.insert(samples.end(), buffer.begin(), buffer.begin() + count);
    }
    return {Sound::fromInterleaved(samples, info.samplerate), info.format};
}

void writeSoundFile(const std::filesystem::path& path, const FileSpec& file) {
    const Sound& sound = file.sound;
    create_directories(path.parent_path());
    SF_INFO info{.samplerate = static_cast<int>(sound.rate),
                 .channels = sound.right.empty() ? 1 : 2,
                 .format = file.format != 0 ? file.format : SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE* opened = sf_open(path.c_str(), SFM_WRITE, &info);
    if (opened == nullptr) {
        throw std::runtime_error("cannot write " + path.string());
    }
    if (file.loop) {
        SF_INSTRUMENT instrument{
            .basenote = 57, .loop_count = 1, .loops = {{SF_LOOP_FORWARD, (*file.loop)[0], (*file.loop)[1]}}};
        sf_command(opened, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
    }
    std::vector<float> frames;
    for (std::size_t frame = 0; frame < sound.left.size(); ++frame) {
        frames.push_back(sound.left[frame]);
        if (!sound.right.empty()) {
            frames.push_back(sound.right[frame]);
        }
    }
    sf_writef_float(opened, frames.data(), std::ssize(sound.left));
    sf_close(opened);
    if (file.loop && (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC) {
        addLoopToFlac(path, *file.loop);
    }
}

}  // namespace tutti::test
