# An oven's temperature under its heating power: a gain, a lag and a dead time.
parameters:
  K: {min: 0.001, max: 100, unit: K/W}
  T: {min: 1, max: 10000, unit: s}
  L: {min: 0, max: 100, unit: s}
transfer_function: K/(T*s + 1)
input_delay: L
