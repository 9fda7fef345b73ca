# The motor of simulators/servo.yaml, from its encoder alone and with no model.
#   dualctl simulate simulators/servo.yaml --connect 7600
outputs: [angle]    # rad
inputs: [voltage]   # V
cost: {outputTolerance: 0.05, inputTolerance: 2}
limits: {input: {min: -10, max: 10}, output: {min: -6.2832, max: 6.2832}}
horizon: 3000
