# A frame of three storeys with known masses. A shaker pushes the first floor, and an accelerometer sits on the roof.
parameters:
  k1: {min: 1e3, max: 1e7, unit: N/m}          # the storeys' stiffnesses, from the ground up
  k2: {min: 1e3, max: 1e7, unit: N/m}
  k3: {min: 1e3, max: 1e7, unit: N/m}
  beta: {min: 1e-6, max: 0.1, unit: s}         # damping, in proportion to the stiffness
second_order:
  mass: [[12, 0, 0], [0, 10, 0], [0, 0, 8]]
  stiffness: [[k1 + k2, -k2, 0], [-k2, k2 + k3, -k3], [0, -k3, k3]]
  damping: [[beta*(k1 + k2), -beta*k2, 0], [-beta*k2, beta*(k2 + k3), -beta*k3], [0, -beta*k3, beta*k3]]
  input: [1, 0, 0]
  acceleration: [0, 0, 1]
