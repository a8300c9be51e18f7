# One sinusoid at 1 rad/s.
xi: [[0, 1], [-1, 0]]
pi: [[1, 0]]
