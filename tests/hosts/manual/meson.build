test('manual', find_program('check'), args: [tutti_program, manual_dir], depends: manual_files, timeout: 120)
