library_sources += files(
  'crest.c',
  'histories.c',
  'history.c',
  'motion.c',
  'orbit.c',
  'peaks.c',
  'replay.c',
  'restore.c',
  'ringing.c',
  'sampling.c',
  'shot_peaks.c',
  'spring_peaks.c',
)
