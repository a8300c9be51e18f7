# A drug is absorbed from the gut, spreads in a volume, and is eliminated. Times are in hours.
parameters:
  ka: {min: 0.01, max: 20, unit: 1/h}
  ke: {min: 0.01, max: 20, unit: 1/h}
  V: {min: 1, max: 1000, unit: L}
transfer_function: ka/(V*(s + ka)*(s + ke))
