library_sources += files('blocks.c', 'coupled.c', 'folded.c', 'receptance.c', 'summed.c')
