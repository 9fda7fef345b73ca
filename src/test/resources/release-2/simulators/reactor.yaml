# An exothermic reactor, of which only the temperature is measured. It is unstable at the second setpoint.
# Time is in minutes, and the load adds to the feed's temperature.
# Source: Seborg, Edgar, Mellichamp and Doyle, Process Dynamics and Control, example 2.5, as published by APMonitor.
kind: reactor
outputs: [temperature]   # K
inputs: [coolant]        # K
parameters: {rate: 7.2e10, activation: 8750, heat: 209.20502, cooling: 2.0920502, feed: 350}
sampleTime: 0.05
x0: [0.8773, 324.48]
operatingPoint: {input: 300}
sensorNoise: 0.1
cost: {outputTolerance: 1, inputTolerance: 5}
limits: {input: {min: 250, max: 350, safe: 300}, output: {max: 400}}
scenario:
  steps: 1800
  setpoint: {0: 330, 450: 350, 1260: 330}
  load: {900: 5, 1530: 0}
  jitter: 0.5
lqg: {inputWalk: 0.05, loadWalk: 0.05}
