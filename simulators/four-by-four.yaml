# Four inputs and four outputs, with dead times of 20 to 30 steps on all paths. The numbers were drawn at random.
outputs: 4
inputs: 4
sampleTime: 1
transfer:
  - - {numerator: 0.89, denominator: [10, 1], delay: 30}
    - {numerator: -0.24, denominator: [23, 1], delay: 27}
    - {numerator: -0.03, denominator: [20, 1], delay: 23}
    - {numerator: -0.41, denominator: [8, 1], delay: 26}
  - - {numerator: -0.07, denominator: [8, 1], delay: 27}
    - {numerator: 0.99, denominator: [15, 1], delay: 30}
    - {numerator: 0.09, denominator: [11, 1], delay: 25}
    - {numerator: -0.47, denominator: [8, 1], delay: 30}
  - - {numerator: 0.04, denominator: [20, 1], delay: 30}
    - {numerator: -0.28, denominator: [21, 1], delay: 20}
    - {numerator: 1.17, denominator: [22, 1], delay: 30}
    - {numerator: 0.44, denominator: [25, 1], delay: 23}
  - - {numerator: -0.15, denominator: [29, 1], delay: 23}
    - {numerator: 0.26, denominator: [17, 1], delay: 20}
    - {numerator: -0.08, denominator: [25, 1], delay: 30}
    - {numerator: 0.87, denominator: [28, 1], delay: 30}
sensorNoise: 0.02
cost: {Q: 1, R: 0.2}
limits: {input: {min: -5, max: 5}}
scenario:
  steps: 4000
  setpoint: {every: 400, min: -1, max: 1}
  load: {every: 400, from: 200, min: -0.5, max: 0.5}
lqg: {loadWalk: 0.02}
