library_sources += files('scan.c', 'series.c', 'transform.c')
