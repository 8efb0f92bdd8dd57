test_sources += ['study/grid.c', 'study/parts.c', 'study/reuse.c']
