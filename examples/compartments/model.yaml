# A drug in the blood and in the tissue. The input is the rate of the dose, of which the share F reaches the blood;
# the output is the concentration there. Time is in hours, so the data's omega is in radians per hour.
parameters:
  k10: {min: 1e-3, max: 100, unit: 1/h}        # elimination
  k12: {min: 1e-3, max: 100, unit: 1/h}        # blood to tissue
  k21: {min: 1e-3, max: 100, unit: 1/h}        # tissue to blood
  V: {min: 0.1, max: 1000, unit: L}            # volume of distribution
  F: [0.01, 1]
state_space:
  A: [[-k10 - k12, k21], [k12, -k21]]
  B: [F, 0]
  C: [1/V, 0]
