manual_writer = find_program('../../../scripts/write-manual')
manual_files = []
foreach file : [
  ['man', 'tutti.1', get_option('mandir') / 'man1'],
  ['bash', 'tutti', get_option('datadir') / 'bash-completion/completions'],
  ['zsh', '_tutti', get_option('datadir') / 'zsh/site-functions'],
  ['fish', 'tutti.fish', get_option('datadir') / 'fish/vendor_completions.d'],
]
  manual_files += custom_target(
    'manual-' + file[0],
    input: file[0] + '.in',
    output: file[1],
    command: [manual_writer, file[0], '@INPUT@', tutti_program],
    capture: true,
    install: true,
    install_dir: file[2],
  )
endforeach
manual_dir = meson.current_build_dir()
