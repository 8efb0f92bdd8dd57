project('nnm', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L',
  '-DNNM_VERSION="@0@"'.format(meson.project_version()),
  # Nothing reads errno or the floating-point flags, and keeping them exact rules out vector code.
  cc.get_supported_arguments('-fopenmp-simd', '-fno-math-errno', '-fno-trapping-math',
                             '-mprefer-vector-width=512', '-Wshadow', '-Wvla',
                             '-Wstrict-prototypes', '-Wmissing-prototypes'),
  # clang would warn of each 'omp simd' loop that it leaves scalar, which is no fault in the code.
  cc.get_supported_arguments('-Wno-pass-failed'),
  language: 'c')

public_headers = include_directories('include')
private_headers = include_directories('include', 'src')

# A wheel holds the Python package and its own copy of the library, and nothing else.
wheel = get_option('wheel')
manual_folder = get_option('datadir') / 'doc' / 'nnm'

subdir('src')
if wheel
  subdir_done()
endif

# Defined here so that it is built as build/nnm. It sees the public header alone.
nnm_command = executable('nnm', command_sources,
  include_directories: public_headers,
  c_args: command_arguments,
  link_with: internals,
  dependencies: mpi,
  install: true)

if meson.can_run_host_binaries()
  custom_target('nnm.1',
    command: [nnm_command, '--manual'],
    output: 'nnm.1',
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1')
endif
install_data('README.md', 'LICENSE', install_dir: manual_folder)
install_subdir('docs', install_dir: manual_folder)
install_subdir('examples', install_dir: manual_folder)
install_subdir('src/octave', install_dir: get_option('datadir') / 'nnm')

subdir('bench')
if get_option('tests')
  subdir('tests')
endif
