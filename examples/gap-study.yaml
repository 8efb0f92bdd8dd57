# How hard the mass hits its stop, against the gap:
#   nnm study gap-study.yaml --plot force.svg --plot-x springs.1.gap --plot-y peak_force
model: two-mass-forced.yaml
analysis: response
options: {omega: "0.5:0.9"}
vary:
  springs.1.gap: {from: 0.5, to: 1.4, count: 10}
