# For the program's window, and for the stand-in for libfluidsynth, which there never shadows the real one unasked.
modules_dir = get_option('libdir') / 'tutti'

if with_devices or with_program or with_fluidsynth
  subdir('shell')
endif
if with_devices or with_program
  subdir('osc')
endif
if with_devices and (with_program or with_fluidsynth)
  subdir('devices')
endif
if with_fluidsynth
  subdir('fluidsynth')
endif
if with_plugin or with_clap or with_vst3 or (with_program and with_devices)
  subdir('plugin')
endif
if with_program
  subdir('cli')
endif

if with_python
  subdir('python')
endif
