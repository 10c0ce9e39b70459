if with_devices or with_program
  subdir('shell')
  subdir('osc')
endif
if with_program and with_devices
  subdir('devices')
endif
if with_program
  subdir('cli')
endif
if with_fluidsynth
  subdir('fluidsynth')
endif
if with_plugin
  subdir('plugin')
endif
