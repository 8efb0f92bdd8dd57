library_sources += files(
  'abridge.c',
  'csv.c',
  'file.c',
  'json.c',
  'json_orbit.c',
  'json_stream.c',
  'table.c',
  'write.c',
)
library_sources += files('json_sketch.c')
