#include "engine/files/audio_file_writer.h"

namespace tutti::engine {
namespace {

bool isPlainPcm(const FileFormat& format) {
    return format.type == FileType::Raw || (format.type == FileType::Wav && format.endian != Endian::Big);
}

os::AtomicFile openFor(const std::filesystem::path& path, const FileFormat& format) {
    if (const std::optional<std::string> problem = problemWith(format)) {
        throw WriteError(path, *problem);
    }
    const bool streams =
        isPlainPcm(format) || format.type == FileType::Vorbis || format.type == FileType::Opus;
    return os::AtomicFile(path,
                          streams ? os::AtomicFile::Access::Sequential : os::AtomicFile::Access::Random);
}

}  // namespace

AudioFileWriter::AudioFileWriter(const std::filesystem::path& path, const FileFormat& format,
                                 audio::Target target)
    : file_(openFor(path, format)),
      writer_(
          isPlainPcm(format) ? makePcmSink(file_, format, target) : makeSndfileSink(file_, format, target),
          format, target) {}

void AudioFileWriter::commit() {
    finish();
    file_.commit();
}

}  // namespace tutti::engine
