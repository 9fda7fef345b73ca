# The distillation column of simulators/wood-berry.yaml, with no model. Each of its four paths has its own dead time.
#   dualctl simulate simulators/wood-berry.yaml --connect 7600
outputs: [top, bottom]   # % methanol
inputs: [reflux, steam]  # lb/min
cost: {outputTolerance: 0.2, inputTolerance: 0.1}
setpoint: [96.25, 0.5]
limits:
  input: {min: [1.45, 1.21], max: [2.45, 2.21], safe: [1.95, 1.71]}   # the step test begins at safe
  output: {min: [93, null], max: [100, 4]}
horizon: 1800
link: {listen: 7600}
