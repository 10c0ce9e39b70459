if get_option('program')
  subdir('cli')
endif
