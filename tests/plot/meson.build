test_sources += ['plot/figures.c', 'plot/tiles.c']
