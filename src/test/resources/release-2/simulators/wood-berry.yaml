# A distillation column with a dead time on each path. Time is in minutes. The load is the feed.
# Source: Wood and Berry, Chemical Engineering Science 28, 1973. The feed's dead times are rounded.
outputs: [top, bottom]   # % methanol
inputs: [reflux, steam]  # lb/min
loads: 1
transfer:
  - - {numerator: 12.8, denominator: [16.7, 1], delay: 1}
    - {numerator: -18.9, denominator: [21, 1], delay: 3}
    - {numerator: 3.8, denominator: [14.9, 1], delay: 8}
  - - {numerator: 6.6, denominator: [10.9, 1], delay: 7}
    - {numerator: -19.4, denominator: [14.4, 1], delay: 3}
    - {numerator: 4.9, denominator: [13.2, 1], delay: 3}
sampleTime: 1
operatingPoint: {output: [96.25, 0.5], input: [1.95, 1.71]}
sensorNoise: 0.03
cost: {outputTolerance: 0.2, inputTolerance: 0.1}
limits:
  input: {min: [1.45, 1.21], max: [2.45, 2.21], safe: [1.95, 1.71]}
  output: {min: [93, null], max: [100, 4]}
scenario:
  steps: 1800
  setpoint: {0: [96.25, 0.5], 450: [97, 0.5], 1260: [96.25, 0.5]}
  load: {900: 0.34, 1530: 0}
  jitter: 0.02
lqg: {inputWalk: 0.001, loadWalk: 0.0034}
