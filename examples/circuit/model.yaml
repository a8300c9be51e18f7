# The impedance of a battery cell: its leads, its electrolyte, and two electrodes that each act as an RC pair.
parameters:
  L0: {min: 1e-10, max: 1e-4, unit: H}
  R0: {min: 1e-4, max: 10, unit: ohm}
  R1: {min: 1e-4, max: 10, unit: ohm}
  C1: {min: 1e-5, max: 1e3, unit: F}
  R2: {min: 1e-4, max: 10, unit: ohm}
  C2: {min: 1e-5, max: 1e3, unit: F}
circuit: L0-R0-p(R1,C1)-p(R2,C2)
