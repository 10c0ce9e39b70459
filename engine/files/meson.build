core_sources += files(
  'atomic_file.cpp',
  'audio_file_writer.cpp',
  'file_format.cpp',
  'pcm_sink.cpp',
  'sndfile_output.cpp',
  'sndfile_sink.cpp',
  'wav_header.cpp',
)
