library_sources += files(
  'beam.c',
  'label.c',
  'matrix.c',
  'model.c',
  'model_dofs.c',
  'model_loads.c',
  'model_matrices.c',
  'model_shorthands.c',
  'model_springs.c',
  'triplets.c',
)
