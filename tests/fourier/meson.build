test_sources += ['fourier/scan.c', 'fourier/transform.c']
