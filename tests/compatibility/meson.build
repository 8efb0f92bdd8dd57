test_sources += ['compatibility/friction.c', 'compatibility/version_1.c']
