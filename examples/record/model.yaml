# A resonance, as record.csv saw it with k = 40, zeta = 0.08 and omega = 7.
parameters:
  k: [0.1, 1000]
  zeta: [0.001, 2]
  omega: {min: 0.1, max: 100, unit: rad/s}
transfer_function: k/(s^2 + 2*zeta*omega*s + omega^2)
