cmocka = dependency('cmocka', required: false, disabler: true)
gsl = dependency('gsl', required: false, disabler: true)
test_environment = {'OPENBLAS_NUM_THREADS': '1'}
test_sources = []

subdir('support')
subdir('base')
subdir('fourier')
subdir('element')
subdir('model')
subdir('linear')
subdir('balance')
subdir('shooting')
subdir('result')
subdir('orbit')
subdir('path')
subdir('campaign')
subdir('io')
subdir('fuzz')
subdir('output')
subdir('plot')
subdir('shape')
subdir('study')
subdir('cli')
subdir('faults')
subdir('compatibility')
subdir('bench')

# These run in parts, by the first letter of each test's name.
parts = {'faults-allocations': ['a', 'i', 'o']}

foreach source : test_sources
  name = source.replace('/', '-').replace('.c', '')
  program = executable(name, source, dependencies: [support_dep, cmocka, gsl])
  foreach part : parts.get(name, [''])
    test(part == '' ? name : name + '-' + part, program,
      args: part == '' ? [] : [part + '*'],
      priority: part == '' ? 0 : 1,
      env: test_environment + {'NNM_SOURCE': meson.project_source_root(),
                               'NNM_BUILD': meson.project_build_root()},
      depends: [nnm_command, nnm_bench, libnnm],
      timeout: 1800)
  endforeach
endforeach
