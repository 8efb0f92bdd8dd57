library_sources += files(
  'balance.c',
  'descent.c',
  'equations.c',
  'estimator.c',
  'fixed_point.c',
  'force.c',
  'jacobian.c',
  'newton.c',
  'point.c',
  'resolution.c',
  'unknowns.c',
)
