# The two heaters of the Temperature Control Lab, with sensors that lag and read in steps. The load is the room's temperature.
# Source: the model, its noise and its converter's step are those of TCLabModel in Jeffrey Kantor's tclab package.
outputs: [T1, T2]   # °C
inputs: [Q1, Q2]    # %
loads: 1
continuous:
  A: [[-0.06, 0.01, 0, 0], [0.01, -0.06, 0, 0], [0.007142857, 0, -0.007142857, 0], [0, 0.007142857, 0, -0.007142857]]
  B: [[0.03496503, 0, 0.05], [0, 0.01748252, 0.05], [0, 0, 0], [0, 0, 0]]
  sampleTime: 1s
C: [[0, 0, 1, 0], [0, 0, 0, 1]]
operatingPoint: {output: 21}
sensorNoise: 0.043
resolution: 0.3223
cost: {outputTolerance: 0.5, inputTolerance: 20}
limits: {input: {min: 0, max: 100}, output: {max: 70}}
scenario:
  steps: 3000
  setpoint: {0: [50, 40], 750: [42, 36], 2100: [50, 40]}
  load: {1500: -5, 2550: 0}
lqg: {inputWalk: 0.02, loadWalk: 0.05}
