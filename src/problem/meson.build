library_sources += files('accuracy.c', 'damped_mode.c', 'forced_response.c', 'free_mode.c', 'static_error.c', 'tail.c')
