# The loop of simulators/dead-time.yaml, with no model, no PID and no hint of its dead time.
#   dualctl simulate simulators/dead-time.yaml --connect 7600
outputs: [temperature]
inputs: [valve]
cost: {Q: 1, R: 0.05}
limits: {input: {min: -5, max: 5}}
horizon: 4000
