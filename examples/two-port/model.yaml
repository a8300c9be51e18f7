parameters:
  C1: {min: 1e-12, max: 1e-8, unit: F}
  C2: {min: 1e-12, max: 1e-8, unit: F}
  L1: {min: 1e-9, max: 1e-5, unit: H}
  Rs: {min: 0.01, max: 100, unit: ohm}
  Cp: {min: 1e-14, max: 1e-10, unit: F}
netlist:
  elements: {file: filter.cir}
  ports: [[in, 0], [out, 0]]
