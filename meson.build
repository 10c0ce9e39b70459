project(
  'tutti', 'cpp', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: [
    'buildtype=release', 'cpp_std=c++20', 'c_std=c99', 'warning_level=2', 'b_ndebug=if-release',
    # Each target is compiled as one file: several times faster from scratch, and slower after a small edit.
    'unity=on', 'unity_size=1000',
  ],
)

cpp = meson.get_compiler('cpp')

add_project_arguments(
  # A multiply and an add are fused only where the source says so. Otherwise the pitch of a voice
  # would depend on the compiler and the processor.
  '-ffp-contract=off',
  '-fno-math-errno',
  # Or nothing in position-independent code would be inlined, unless it is declared so.
  '-fno-semantic-interposition',
  cpp.get_supported_arguments('-Wshadow', '-Wno-psabi', '-Wno-missing-field-initializers'),
  # From version 13, g++ says this of any reference that a temporary handle gives out.
  cpp.get_supported_arguments('-Wno-dangling-reference'),
  # Version 12 says this of many a literal that is added to a string.
  cpp.get_id() == 'gcc' and cpp.version().version_compare('<13') ? ['-Wno-restrict'] : [],
  # In a unity build g++ takes each source file for a header.
  get_option('unity') == 'off' ? [] : cpp.get_supported_arguments('-Wno-subobject-linkage'),
  '-DTUTTI_VERSION="@0@"'.format(meson.project_version()),
  '-DTUTTI_PROFILER=@0@'.format(get_option('profiler').to_int()),
  language: 'cpp',
)

if meson.is_subproject()
  # The parent may leave assertions on, and g++ 12 then warns falsely inside fmt 9.
  add_project_arguments(cpp.get_supported_arguments('-Wno-stringop-overflow'), language: 'cpp')
endif

if get_option('fuzzers')
  # Converting NaN or too large a float to an integer is not among the default checks.
  add_project_arguments(
    '-fsanitize=fuzzer-no-link,float-cast-overflow', '-fno-sanitize-recover=all', '-D_GLIBCXX_ASSERTIONS',
    '-fsanitize-coverage-ignorelist=' + meson.current_source_dir() / 'tests/fuzz/unguided.txt',
    '-fno-sanitize-coverage=stack-depth',
    language: 'cpp',
  )
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

# The optional parts, and the libraries that each needs besides the core's. With `auto` a part is built if they
# are all there, but never in a subproject. `found` gets each library by its name.
found = {}
built = {}
foreach part, names : {
  'program': ['CLI11'],
  'devices': ['alsa', 'dbus-1', 'jack', 'libedit', 'rtaudio', 'rtmidi'],
  'plugin': ['lv2'],
  'clap': ['dpf-source'],
  'vst3': ['dpf-source'],
  'window': ['cairo', 'fontconfig', 'xcb', 'xcb-xkb', 'xkbcommon-x11'],
  'fluidsynth': [],
  'python': ['python', 'pybind11'],
  'tests': ['doctest', 'rapidcheck', 'liblo', 'lilv-0', 'SDL2_mixer', 'fluidsynth'],
  'benchmarks': ['benchmark', 'liblo'],
}
  choice = get_option('wheel') ? (part == 'python').to_string() : get_option(part)
  wanted = choice == 'true' or (choice == 'auto' and not meson.is_subproject())
  missing = []
  foreach name : wanted ? names : []
    if name == 'rapidcheck'
      library = cpp.find_library(name, required: choice == 'true')
    elif name == 'dpf-source'
      # Only its declarations of the two interfaces are used. Meson would remember a failed has_header() for good.
      headers = get_option('dpfdir') / 'distrho/src'
      has_headers = import('fs').is_file(headers / 'travesty/base.h')
      assert(has_headers or choice != 'true', part + ' needs DPF\'s sources in ' + get_option('dpfdir'))
      library = has_headers ? declare_dependency(compile_args: ['-isystem', headers]) : dependency('', required: false)
    elif name == 'python'
      python = import('python').find_installation(pure: false, required: choice == 'true', disabler: false)
      library = python.found() ? python.dependency(required: choice == 'true') : dependency('', required: false)
      library = library.found() ? library.as_system() : library
    elif name == 'pybind11'
      # From the interpreter, since pip installs it where no other search would look.
      ask = python.found() ? run_command(python, '-c', 'import pybind11; print(pybind11.get_include())', check: choice == 'true') : false
      library = dependency('', required: false)
      if python.found() and ask.returncode() == 0
        library = declare_dependency(compile_args: ['-idirafter', ask.stdout().strip()])
      endif
    elif name == 'doctest' and cpp.has_header('doctest/doctest.h')
      library = declare_dependency()  # Debian 13 has no .pc file for it
    else
      library = dependency(name, version: name == 'lv2' ? ['>=1.18'] : [], required: choice == 'true', include_type: 'system')
    endif
    found += {name: library}
    missing += library.found() ? [] : [name]
  endforeach
  built += {part: wanted and missing.length() == 0}
  reason = missing.length() == 0 ? [] : ['for want of ' + ', '.join(missing)]
  summary(part, [built[part]] + reason, section: 'Parts', bool_yn: true, list_sep: ' ')
endforeach
with_program = built['program']
with_devices = built['devices']
with_plugin = built['plugin']
with_clap = built['clap']
with_vst3 = built['vst3']
with_window = built['window']
with_fluidsynth = built['fluidsynth']
with_python = built['python']
with_tests = built['tests']
with_benchmarks = built['benchmarks']

root_include = include_directories('.')
fmt_dep = dependency('fmt', include_type: 'system')
highway_dep = dependency('libhwy', include_type: 'system')
sndfile_dep = dependency('sndfile', include_type: 'system')
core_deps = [dependency('boost', include_type: 'system'), dependency('threads'), fmt_dep, highway_dep, sndfile_dep]
core_deps += dependency('libebur128', include_type: 'system')

# For code outside the inner loops, which gains nothing from the optimizer's slowest passes.
cold_options = [get_option('optimization') in ['2', '3'] ? 'optimization=1' : 'optimization=0']

# A subproject does not get its own default for these.
library_options = meson.is_subproject() ? ['unity=on', 'unity_size=1000'] : []

core_sources = []
kernel_sources = []
subdir('base')
subdir('banks')
subdir('midi')
subdir('audio')
subdir('engine')

# Each includes itself once for every instruction set, which cannot be done inside a unity build.
kernel_lib = static_library(
  'tutti-kernels', kernel_sources,
  include_directories: root_include,
  dependencies: core_deps,
  pic: true,
  override_options: ['unity=off'],
)
core_lib = static_library(
  'tutti-core', core_sources,
  link_whole: kernel_lib,
  include_directories: root_include,
  dependencies: core_deps,
  pic: true,
  override_options: library_options,
)
core_dep = declare_dependency(link_with: core_lib, include_directories: root_include, dependencies: core_deps)

subdir('engine/api')
subdir('hosts')
if with_program
  # Declared here so that it is built as build/tutti.
  tutti_program = executable(
    'tutti', cli_sources, aligned_new_source,
    # For its live module.
    link_whole: [core_lib, shell_lib], export_dynamic: true, link_depends: live_module,
    dependencies: cli_deps, override_options: cold_options, install: true,
  )
  if meson.can_run_host_binaries()
    subdir('hosts/cli/manual')
  endif
endif
if with_tests or with_benchmarks or get_option('fuzzers')
  subdir('tests/support')
endif
if with_tests
  subdir('tests')
endif
if get_option('fuzzers') or (with_tests and with_devices and with_plugin)
  subdir('tests/fuzz')
endif
if with_benchmarks
  subdir('bench')
endif
if not meson.is_subproject() and not get_option('wheel')
  install_data('LICENSE', install_dir: get_option('datadir') / 'doc/tutti')
  install_subdir('docs', strip_directory: true, install_dir: get_option('datadir') / 'doc/tutti')
endif
