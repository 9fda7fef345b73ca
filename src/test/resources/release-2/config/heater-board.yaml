# Holds the board of simulators/heater-board.yaml at 50 °C and 40 °C. docs/first-rig.md explains each line.
outputs: [T1, T2]
inputs: [Q1, Q2]
cost: {outputTolerance: 0.5, inputTolerance: 20}
horizon: 1800
prior: heater-model.yaml
setpoint: [50, 40]
limits:
  input: {min: 0, max: 100}
  output: {max: 70}
  fallback: {input: 0}
link: {listen: "127.0.0.1:7600"}
