xi:
- [0, 2]
- [-2, 0]
pi:
- [1, 1]

# point  Hz       rad/s
# 1      0.31831  2
#
# parameter  at  relative error  evenly spaced
# a          1   3.54            7.07
#
# Criterion: 3.536, a gain of 2 over points spaced evenly (7.071).
# Each point gives the value.
# Errors are for absolute noise of level 1: multiply them by your level.
