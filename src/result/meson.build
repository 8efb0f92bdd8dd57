library_sources += files('reduce.c', 'result.c', 'stable.c')
