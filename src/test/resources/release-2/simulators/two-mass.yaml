# Two masses and a spring with no damping. The force acts on one, and the other is measured and takes the load.
# Source: Wie and Bernstein, Benchmark problems for robust control design, 1992.
outputs: [position]
inputs: [force]
loads: 1
continuous:
  A: [[0, 0, 1, 0], [0, 0, 0, 1], [-1, 1, 0, 0], [1, -1, 0, 0]]
  B: [[0, 0], [0, 0], [1, 0], [0, 1]]
  sampleTime: 0.2
C: [0, 1, 0, 0]
sensorNoise: 0.01
cost: {outputTolerance: 1, inputTolerance: 1}
limits: {input: {min: -1, max: 1}, output: {min: -5, max: 5}}
scenario:
  steps: 3000
  setpoint: {0: 0, 750: 1, 2100: 0}
  load: {1500: 0.1, 2550: 0}
  jitter: 0.01
lqg: {inputWalk: 0.001, loadWalk: 0.001}
