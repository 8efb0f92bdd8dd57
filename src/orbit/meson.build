library_sources += files('history.c', 'motion.c', 'orbit.c', 'replay.c', 'restore.c', 'sampling.c')
library_sources += files('displacements.c', 'sketch.c')
