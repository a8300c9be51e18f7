# Two lags in series. Their rates can be swapped, so no experiment tells which is which.
parameters:
  a: [0.1, 10]
  b: [0.1, 10]
state_space:
  A: [[-a, 0], [1, -b]]
  B: [[1], [0]]
  C: [[0, 1]]
