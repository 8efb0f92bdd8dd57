# Two masses with laws that dissipate, observed by their relative motion.
nnm: 1
name: Version 1, with friction
mass: [1, 1]
stiffness: [[2, -1], [-1, 2]]
springs:
  - {law: jenkins, dof: 1, stiffness: 0.5, limit: 0.1}
  - {law: unilateral, dof: 2, side: both, gap: 0.5, stiffness: 1, exponent: 1.5, damping: 0.1}
observe: {between: [1, 2]}
damping: {modal: 0.02}
excitation: {dof: 1, amplitude: 0.2}
