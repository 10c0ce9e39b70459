subdir('effects')
subdir('front')
subdir('song')
subdir('playback')
