test_sources += [
  'shooting/excited.c',
  'shooting/flows.c',
  'shooting/modes.c',
  'shooting/share.c',
  'shooting/stability.c',
]
