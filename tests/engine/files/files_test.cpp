#include <doctest/doctest.h>
#include <sndfile.h>
#include <sys/stat.h>

#include <thread>

#include "engine/files/audio_file_writer.h"
#include "engine/files/wav_header.h"
#include "engine/offline/file_render.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/noise.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

namespace fs = std::filesystem;
using doctest::Contains;
using engine::Endian;
using engine::FileFormat;
using engine::FileType;
using engine::SampleFormat;
using os::AtomicFile;

std::vector<FileType> allTypes() {
    std::vector<FileType> types;
    for (int type = 0; type <= static_cast<int>(FileType::Voc); ++type) {
        types.push_back(static_cast<FileType>(type));
    }
    return types;
}

/// The error that a sample may have: dither and rounding, or rounding alone.
constexpr std::array<std::pair<SampleFormat, double>, 7> kTolerances{{{SampleFormat::S8, 1.5 * 0x1p-7},
                                                                      {SampleFormat::U8, 1.5 * 0x1p-7},
                                                                      {SampleFormat::S16, 1.5 * 0x1p-15},
                                                                      {SampleFormat::S24, 0x1p-24},
                                                                      {SampleFormat::S32, 0x1p-31},
                                                                      {SampleFormat::Float, 0},
                                                                      {SampleFormat::Double, 0}}};

Sound twoTones(int frames, double rate = 48000, double amplitude = 0.5) {
    return {rate, sineFrames(441, frames, amplitude, rate), sineFrames(1000, frames, amplitude / 2, rate)};
}

/// In the order of FileType.
constexpr std::array kContainers{
    SF_FORMAT_WAV,   SF_FORMAT_FLAC, SF_FORMAT_OGG,   SF_FORMAT_OGG, SF_FORMAT_MPEG, SF_FORMAT_AIFF,
    SF_FORMAT_RAW,   SF_FORMAT_RF64, SF_FORMAT_W64,   SF_FORMAT_AU,  SF_FORMAT_CAF,  SF_FORMAT_AVR,
    SF_FORMAT_IRCAM, SF_FORMAT_MAT4, SF_FORMAT_MPC2K, SF_FORMAT_PAF, SF_FORMAT_PVF,  SF_FORMAT_VOC};

void writeSound(const fs::path& path, FileFormat format, const Sound& sound, int step = 1 << 20) {
    format.sampleRate = static_cast<int>(sound.rate);
    engine::Settings settings;
    settings.set(engine::Param::FileFormat, engine::nameOf(format.sample));
    format.limiter = engine::resolveFileFormat(settings, "any.raw").limiter;
    engine::AudioFileWriter writer(path, format, audio::bestTarget());
    const auto frames = static_cast<int>(sound.left.size());
    for (int at = 0; at < frames; at += step) {
        writer.write(&sound.left[at], &sound.right[at], std::min(step, frames - at));
    }
    writer.commit();
}

std::ptrdiff_t entriesIn(const TempFolder& folder) {
    return std::distance(fs::directory_iterator(folder.path()), {});
}

TEST_CASE("every lossless type holds every sample format that it accepts, in either byte order") {
    const TempFolder folder;
    // A whole number of PAF's blocks of ten frames.
    const Sound sound{48000, noise(2510, 0.8F), noise(2510, 0.8F, 2)};
    for (const FileType type : allTypes()) {
        int accepted = 0;
        for (const auto& [sample, tolerance] : kTolerances) {
            for (const Endian endian : {Endian::Auto, Endian::Little, Endian::Big}) {
                const FileFormat format{type, sample, endian, 48000};
                if (type == FileType::Raw || engine::isLossy(type) || engine::problemWith(format)) {
                    continue;
                }
                const std::string name = std::string(engine::nameOf(sample)) + "-" +
                                         std::to_string(static_cast<int>(endian)) + "." +
                                         std::string(nameOf(type));
                INFO(name);
                writeSound(folder / name, format, sound, 999);
                const SoundFile read = readSoundFile(folder / name);
                CHECK((read.format & ~SF_FORMAT_ENDMASK) == (sndfileFormatOf(format) & ~SF_FORMAT_ENDMASK));
                CHECK((read.format & SF_FORMAT_TYPEMASK) == kContainers[static_cast<int>(type)]);
                // VOC states the rate of 8-bit sound as a coarse period.
                CHECK(read.sound.rate == Near{48000, type == FileType::Voc ? 12.0 : 0});
                CHECK(largestDifference(read.sound, sound) <= tolerance);
                ++accepted;
            }
        }
        CHECK((accepted > 0) == (type != FileType::Raw && !engine::isLossy(type)));
    }
}

TEST_CASE("WAV, FLAC, AIFF and raw files hold the same samples, on every run and however they are written") {
    const TempFolder folder;
    const Sound sound = twoTones(70000, 44100, 1.2);  // longer than one buffered write, and limited
    writeSound(folder / "a.wav", {}, sound);
    const Sound reference = readSoundFile(folder / "a.wav").sound;
    for (const FileType type : {FileType::Wav, FileType::Flac, FileType::Aiff}) {
        INFO(std::string(nameOf(type)));
        writeSound(folder / "whole", {type}, sound);
        writeSound(folder / "pieces", {type}, sound, 333);
        CHECK(readFile(folder / "whole") == readFile(folder / "pieces"));
        CHECK(largestDifference(readSoundFile(folder / "whole").sound, reference) == 0);
    }
    writeSound(folder / "a.raw", {FileType::Raw}, sound);
    CHECK(fs::file_size(folder / "a.raw") == 4 * 70000);
    CHECK(readFile(folder / "a.wav").ends_with(readFile(folder / "a.raw")));
}

TEST_CASE("the lossy types keep pitch, level, sides and length") {
    const TempFolder folder;
    for (const FileType type : {FileType::Vorbis, FileType::Opus, FileType::Mp3}) {
        for (const int rate : {8000, 48000}) {
            INFO(std::string(nameOf(type)), " at ", rate, " Hz");
            writeSound(folder / "lossy", {type}, twoTones(rate / 2, rate));
            const SoundFile read = readSoundFile(folder / "lossy");
            CHECK(read.format == engine::sndfileFormatOf({type}));
            CHECK((read.format & SF_FORMAT_TYPEMASK) == kContainers[static_cast<int>(type)]);
            CHECK(read.sound.rate == rate);
            CHECK(read.sound.seconds() == Near{0.5, 0.001});
            CHECK(read.sound.tone(441, 0.1, 0.4) == Near{-6, 0.5});
            CHECK(read.sound.swapped().tone(1000, 0.1, 0.4) == Near{-12, 0.5});
        }
    }
}

TEST_CASE("integers are limited and floats are not") {
    const TempFolder folder;
    const Sound loud = twoTones(24000, 48000, 3);
    writeSound(folder / "float.wav", {.sample = SampleFormat::Float}, loud);
    CHECK(largestDifference(readSoundFile(folder / "float.wav").sound, loud) == 0);
    writeSound(folder / "s24.wav", {.sample = SampleFormat::S24}, loud);
    const Sound integers = readSoundFile(folder / "s24.wav").sound;
    CHECK(integers.tone(441, 0.1, 0.5) == Near{0, 0.1});
    CHECK(integers.strongestBesides(441, 0.1, 0.5) < -90);
}

TEST_CASE("a file without frames is still a file of its type") {
    const TempFolder folder;
    for (const FileType type : {FileType::Wav, FileType::Flac, FileType::Aiff, FileType::Vorbis}) {
        INFO(std::string(nameOf(type)));
        writeSound(folder / "empty", {type}, twoTones(0));
        CHECK(readSoundFile(folder / "empty").sound.left.empty());
    }
}

TEST_CASE("a WAV file becomes RF64 just as it outgrows 32 bits") {
    const TempFolder folder;
    for (const SampleFormat sample : {SampleFormat::S16, SampleFormat::S24, SampleFormat::Float}) {
        const Frame frameBytes = 2 * audio::bytesPerSample(sample);
        const Frame headerBytes = std::ssize(engine::wavHeader({.sample = sample}, std::nullopt));
        const Frame most = (0xFFFFFFFE + Frame{8} - headerBytes) / frameBytes;
        for (const Frame frames : {most, most + 1, Frame{5} << 30}) {
            INFO(std::string(engine::nameOf(sample)), ", ", frames, " frames");
            const fs::path path = folder.write("sparse.wav", engine::wavHeader({.sample = sample}, frames));
            fs::resize_file(path, headerBytes + frames * frameBytes);
            SF_INFO info{};
            SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
            REQUIRE(file != nullptr);
            sf_close(file);
            CHECK((info.format & SF_FORMAT_TYPEMASK) == (frames > most ? SF_FORMAT_RF64 : SF_FORMAT_WAV));
            CHECK(info.frames == frames);
        }
    }
}

TEST_CASE("a pipe gets a file that can be read, of any type") {
    const TempFolder folder;
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    for (const FileType type :
         {FileType::Wav, FileType::Flac, FileType::Aiff, FileType::Vorbis, FileType::Opus, FileType::Mp3}) {
        INFO(std::string(nameOf(type)));
        std::jthread reader([&] { folder.write("received", readFile(folder / "pipe")); });
        writeSound(folder / "pipe", {type}, twoTones(24000));
        reader.join();
        const Sound sound = readSoundFile(folder / "received").sound;
        CHECK(sound.left.size() == 24000);
        CHECK(sound.tone(441, 0.1, 0.4) == Near{-6, 0.5});
    }
    CHECK(fs::is_fifo(folder / "pipe"));
}

TEST_CASE("types are known by name and by extension, in any case") {
    for (const FileType type : allTypes()) {
        CHECK(engine::fileTypeOf("a.b." + std::string(nameOf(type))) == type);
    }
    CHECK(engine::fileTypeOf("SONG.AIF") == FileType::Aiff);
    CHECK(engine::parseFileType("oga") == FileType::Vorbis);
    CHECK(engine::parseSampleFormat("24") == SampleFormat::S24);
    CHECK_FALSE(engine::fileTypeOf("song."));
    CHECK_FALSE(engine::fileTypeOf("wav"));
    CHECK_FALSE(engine::parseSampleFormat(""));
}

TEST_CASE("what a type cannot hold is refused before anything is written") {
    const TempFolder folder;
    CHECK_THROWS_WITH(writeSound(folder / "a.flac", {FileType::Flac, SampleFormat::Float}, twoTones(1)),
                      Contains("a.flac: flac files cannot hold float samples, only s16, s24, s8"));
    CHECK_THROWS_WITH(writeSound(folder / "a.opus", {FileType::Opus}, twoTones(1, 44100)),
                      Contains("a.opus: opus files cannot have a sample rate of 44100 Hz"));
    CHECK(entriesIn(folder) == 0);
    CHECK(engine::nearestAcceptedRate(FileType::Opus, 44100) == 48000);
    CHECK(engine::nearestAcceptedRate(FileType::Mp3, 96000) == 48000);
}

TEST_CASE("an earlier file stays whole until the new one is committed") {
    const TempFolder folder;
    const fs::path path = folder.write("out", "earlier");
    fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_exec);
    const fs::perms permissions = fs::status(path).permissions();
    os::AtomicFile(path).write("abandoned");
    os::AtomicFile(folder / "other").write("abandoned");

    os::AtomicFile file(path);
    file.write("later");
    file.overwrite(0, std::as_bytes(std::span("w", 1)));
    CHECK(readFile(path) == "earlier");
    file.commit();
    CHECK(readFile(path) == "water");
    CHECK(fs::status(path).permissions() == permissions);
    CHECK(entriesIn(folder) == 1);
}

TEST_CASE("a symbolic link is written through, even before its target exists") {
    const TempFolder folder;
    fs::create_symlink("target", folder / "link");
    os::AtomicFile file(folder / "link");
    file.write("sound");
    file.commit();
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(readFile(folder / "target") == "sound");
}

TEST_CASE("a path that cannot be written is refused at once, with the cause") {
    const TempFolder folder;
    folder.write("file", "");
    fs::create_symlink("loop", folder / "loop");
    CHECK_THROWS_WITH(os::AtomicFile(folder / "none/a.wav"),
                      Contains("none/a.wav: No such file or directory"));
    CHECK_THROWS_WITH(os::AtomicFile(folder / "file/a.wav"), Contains("file/a.wav: Not a directory"));
    CHECK_THROWS_WITH(os::AtomicFile(folder.path()), Contains("Is a directory"));
    CHECK_THROWS_WITH(os::AtomicFile(folder / "loop"), Contains("symbolic links"));
    CHECK_THROWS_WITH(os::AtomicFile(folder / std::string(300, 'x')), Contains("File name too long"));
}

TEST_CASE("a full device is an error for every type") {
    for (const FileType type : allTypes()) {
        INFO(std::string(nameOf(type)));
        CHECK_THROWS_WITH_AS(writeSound("/dev/full", {type}, twoTones(3000)),
                             "cannot write /dev/full: No space left on device", WriteError);
    }
}

}  // namespace
}  // namespace tutti::test
