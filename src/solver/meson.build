library_sources += files(
  'backbone.c',
  'gaps.c',
  'job.c',
  'modes.c',
  'publish.c',
  'reopen.c',
  'request.c',
  'response.c',
  'solver.c',
  'static.c',
  'sweep.c',
  'table.c',
)
