test_sources += ['balance/force.c', 'balance/jacobian.c']
