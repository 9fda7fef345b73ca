# The fractionator of simulators/fractionator.yaml, with no model: three inputs for two setpoints, and a third output that is only limited.
#   dualctl simulate simulators/fractionator.yaml --connect 7600
outputs: [top, side, bottom]
inputs: [topDraw, sideDraw, bottomDuty]
disturbances: [interDuty, upperDuty]
setpoint: [0, 0, null]
cost:
  outputTolerance: [0.05, 0.05, null]
  inputTolerance: 0.1
  moveTolerance: 0.05
  preferredInput: [null, null, -0.5]   # recover as much heat as the limits allow
limits:
  input: {min: -0.5, max: 0.5, rate: 0.2, safe: 0}
  output: {min: [-0.5, null, -0.5], max: [0.5, null, null]}
maxMissing: [15, 15, 0]                # an end-point analyser may be out for an hour
horizon: 1500
link: {listen: 7600}
