test_sources += ['orbit/peaks.c']
