library_sources += files('accuracy.c', 'completion.c', 'damped_mode.c', 'forced_response.c', 'free_mode.c', 'lagrangian.c', 'spikes.c', 'static_error.c', 'tail.c')
