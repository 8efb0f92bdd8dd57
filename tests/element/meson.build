test_sources += ['element/cycle.c', 'element/kinds.c', 'element/traits.c']
