test_sources += ['fourier/transform.c']
