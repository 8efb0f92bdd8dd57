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

foreach source : test_sources
  name = source.replace('/', '-').replace('.c', '')
  test(name,
    executable(name, source, dependencies: [support_dep, cmocka, gsl]),
    env: test_environment + {'NNM_SOURCE': meson.project_source_root(),
                             'NNM_BUILD': meson.project_build_root()},
    depends: [nnm_command, nnm_bench, libnnm],
    timeout: 900)
endforeach
