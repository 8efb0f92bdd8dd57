library_sources += files('arrays.c', 'reduce.c', 'result.c', 'stable.c')
