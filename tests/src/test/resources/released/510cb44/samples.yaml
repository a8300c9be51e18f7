samples:
- {s: [0, 2], order: 0, direction: [1], value: [[1.5, -2.5]]}
- {s: [-1, 3], order: 1, side: left, direction: [[0.5, 1]], value: [[3, 0.1]]}
covariance:
- [4, 0, 0, 0]
- [0, 4, 0, 0]
- [0, 0, 9, 0]
- [0, 0, 0, 9]
