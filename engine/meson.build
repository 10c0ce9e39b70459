core_sources += files(
)
subdir('files')
