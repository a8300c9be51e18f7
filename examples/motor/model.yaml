# A DC motor. The input is the voltage; the outputs, and the states, are the current and the speed.
# The bounds are wide, and no starting values are needed.
parameters:
  R: {min: 0.01, max: 100, unit: ohm}          # winding resistance
  L: {min: 1e-6, max: 1, unit: H}              # winding inductance
  K: {min: 1e-3, max: 10, unit: N m/A}         # torque constant
  J: {min: 1e-8, max: 1, unit: kg m^2}         # inertia
  b: {min: 1e-8, max: 1, unit: N m s}          # viscous friction
state_space:
  A: [[-R/L, -K/L], [K/J, -b/J]]
  B: [[1/L], [0]]
  C: [[1, 0], [0, 1]]
