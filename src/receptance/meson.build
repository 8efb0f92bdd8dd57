library_sources += files(
  'batched.c',
  'blocks.c',
  'coupled.c',
  'folded.c',
  'receptance.c',
  'summed.c',
)
