library_sources += files('body.c', 'film.c', 'shape_file.c', 'vtu.c')
