test_sources += ['shape/displacements.c', 'shape/usage.c']
