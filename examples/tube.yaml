# A steel heat-exchanger tube, 19 mm across with a 1.1 mm wall, in SI units.
# It passes through two plates, with 0.3 mm of play in each.
name: Steel tube in two loose supports
beam:
  supports: [clamped, pinned]
  length: 1.6
  area: 6.186e-5
  inertia: 2.487e-9
  young: 2.0e11
  density: 7900
  elements: 32
springs:
  - {law: unilateral, dof: {x: 0.55}, side: both, gap: 0.3e-3, stiffness: 1e7}
  - {law: unilateral, dof: {x: 1.1}, side: both, gap: 0.3e-3, stiffness: 1e7}
damping: {rayleigh: [0, 1.04e-4]} # 1% in the first mode
