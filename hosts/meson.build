# The stand-in for libfluidsynth is installed beside no other library, so that it never shadows the real one unasked.
fluidsynth_dir = get_option('libdir') / 'tutti'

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
if with_program
  subdir('cli')
endif
if with_plugin
  subdir('plugin')
endif
