test_sources += ['base/options.c', 'base/shortest.c']
test_sources += ['base/anderson.c', 'base/decimal.c', 'base/gmres.c', 'base/lu.c']
