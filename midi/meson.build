subdir('front')
subdir('song')
subdir('playback')
