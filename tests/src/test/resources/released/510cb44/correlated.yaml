freq_hz: [0.5]
re: [1.5]
im: [-2.5]
covariance:
- [4, 1]
- [1, 9]
