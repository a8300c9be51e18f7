# The plant of model.yaml in the paper's own realisation, on which the iterates of cccp depend.
# P = [0, omega_p, 0; zeta_p, 0, omega_p], and the blocks that are left out are zero.
parameters:
  zeta_p: {min: 0.01, max: 2, start: 1}
  omega_p: {min: 0.5, max: 20, start: 10, unit: rad/s}
lft:
  Axx: [[-3, 1, 0, 0], [0, -5, 0, 0], [0, 0, 0, 1], [-1, 1, 0, 0]]
  Bxu: [[0], [6], [0], [0]]
  Bxv: [[0, 0], [0, 0], [0, 0], [1, 0]]
  Cyx: [[-1, 1, 64, 3.2]]
  Dyv: [[1, 0]]
  Czx: [[0, 0, 0, -2], [0, 0, 0, 0], [0, 0, -1, 0]]
  Dzv: [[0, 0], [0, 1], [0, 0]]
  P:
    zeta_p: [[0, 0, 0], [1, 0, 0]]
    omega_p: [[0, 1, 0], [0, 0, 1]]
