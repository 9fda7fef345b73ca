# The zone of simulators/zone.yaml, with no model. Both coils prefer to be off, so it never heats and cools at once.
#   dualctl simulate simulators/zone.yaml --connect 7600
outputs: [air]          # °C
inputs: [heat, cool]    # %
disturbances: [outside]
setpoint: 22
cost: {outputTolerance: 0.3, inputTolerance: 20, moveTolerance: 10, preferredInput: 0}
limits:
  input: {min: 0, max: 100, safe: [21, 0]}
maxMissing: 12
horizon: 2016
link: {listen: 7600}
