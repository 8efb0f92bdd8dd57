# A steel cantilever of 300 x 20 x 20 mm, in SI units. A crack near its root opens when it bends one
# way, and then takes half the bending stiffness from one element.
#   nnm response crack.yaml --frequency 50:220 --plot crack.svg
name: Cantilever with a crack that opens and closes
beam:
  supports: [clamped, free]
  length: 0.3
  width: 0.02
  height: 0.02
  young: 2.06e11
  density: 7850
  elements: 20
springs:
  - law: table
    between: [{x: 0.03, direction: rz}, {x: 0.045, direction: rz}]
    points: [[-1, 0], [0, 0], [1, -9e4]]
damping: {modal: 0.005}
excitation: {dof: {x: 0.3}, amplitude: 10}
