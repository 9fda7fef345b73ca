# Tests the column of simulators/wood-berry.yaml within its limits, in place of controlling it.
#   dualctl simulate simulators/wood-berry.yaml --connect 7600
outputs: [top, bottom]   # % methanol
inputs: [reflux, steam]  # lb/min
cost: {outputTolerance: 0.2, inputTolerance: 0.1}
setpoint: [96.25, 0.5]
limits:
  input: {min: [1.45, 1.21], max: [2.45, 2.21], safe: [1.95, 1.71]}
  output: {min: [95.5, 0], max: [97, 1.5]}   # the test takes all this room
strategy: identify
horizon: 440
link: {listen: 7600}
