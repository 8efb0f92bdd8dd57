# OpenBLAS comes first so that no other library's slow CBLAS is picked up.
library_dependencies = [
  dependency('openblas'),
  dependency('lapacke'),
  dependency('fftw3'),
  dependency('arpack'),
  cc.find_library('cholmod', has_headers: ['suitesparse/cholmod.h']),
  dependency('jansson'),
  dependency('threads'),
  cc.find_library('m'),
]
library_sources = []

# Each folder uses only those before it.
subdir('base')
subdir('fourier')
subdir('element')
subdir('model')
subdir('linear')
subdir('receptance')
subdir('balance')
subdir('problem')
subdir('shooting')
subdir('result')
subdir('orbit')
subdir('path')
subdir('solver')
subdir('io')
subdir('output')
subdir('plot')
subdir('shape')
subdir('study')

# Tests reach the internals through the archive; the shared library exports the public API alone.
internals = static_library('nnm-internals', library_sources,
  include_directories: private_headers,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true)
internals_dep = declare_dependency(
  link_with: internals,
  include_directories: private_headers,
  dependencies: library_dependencies)

# Hidden visibility alone lets through the functions that are chosen by the processor.
exports = meson.current_source_dir() / 'exports.map'
shared_settings = {
  'link_whole': internals,
  'dependencies': library_dependencies,
  'link_args': '-Wl,--version-script=' + exports,
  'link_depends': exports,
  'install': true,
}
public_header = files('../include/nnm/nnm.h')

if wheel
  subdir('python')
  subdir_done()
endif

libnnm = shared_library('nnm', version: meson.project_version(), kwargs: shared_settings)
nnm_dep = declare_dependency(link_with: libnnm, include_directories: public_headers)
install_headers(public_header, subdir: 'nnm')

# There is no static library, so a user needs none of the libraries under this one.
import('pkgconfig').generate(
  name: 'nnm',
  description: 'Nonlinear normal modes of structures with contacts',
  libraries: ['-L${libdir}', '-lnnm'])

subdir('cli')
