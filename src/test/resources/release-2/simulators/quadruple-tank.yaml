# Four tanks, of which the lower two are measured. The valves give it a zero in the right half plane.
# Source: Johansson, IEEE Transactions on Control Systems Technology 8(3), 2000, operating point P+.
kind: quadruple-tank
outputs: [level1, level2]   # cm
inputs: [pump1, pump2]      # V
parameters:
  areas: [28, 32, 28, 32]
  outlets: [0.071, 0.057, 0.071, 0.057]
  pumps: [3.14, 3.29]
  valves: [0.43, 0.34]
sampleTime: 2s
x0: [12.44, 13.17, 4.73, 4.99]
operatingPoint: {input: 3.15}
sensorNoise: 0.05
cost: {outputTolerance: 0.5, inputTolerance: 1}
limits: {input: {min: 0, max: 10, safe: 3.15}, output: {min: 2, max: 20}}
scenario:
  steps: 3000
  setpoint: {0: [12.6, 13], 750: [13.6, 13], 2100: [12.6, 13]}
  load: {1500: 1, 2550: 0}   # cm³/s into the first tank
  jitter: 0.2
lqg: {inputWalk: 0.01, loadWalk: 0.01}
