test_sources += ['plot/design.c', 'plot/figures.c', 'plot/tiles.c']
