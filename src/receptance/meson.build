library_sources += files(
  'batched.c',
  'blocks.c',
  'coupled.c',
  'folded.c',
  'panels.c',
  'receptance.c',
  'relief.c',
  'summed.c',
  'tabulated.c',
)
