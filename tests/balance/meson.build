test_sources += ['balance/economies.c', 'balance/force.c', 'balance/jacobian.c']
