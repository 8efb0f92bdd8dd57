test_sources += ['balance/force.c']
