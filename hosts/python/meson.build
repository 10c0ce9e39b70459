native_sources = files('files.cpp', 'jobs.cpp', 'module.cpp', 'synth.cpp')
native_map = meson.current_source_dir() / 'exports.map'
# With this folder of the build on PYTHONPATH, `import tutti` works.
python_path = meson.current_build_dir()
subdir('tutti')
