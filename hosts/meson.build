if get_option('devices') or get_option('program')
  subdir('shell')
  subdir('osc')
endif
if get_option('program') and get_option('devices')
  subdir('devices')
endif
if get_option('program')
  subdir('cli')
endif
if get_option('fluidsynth')
  subdir('fluidsynth')
endif
if get_option('plugin')
  subdir('lv2')
endif
