# The Shell heavy oil fractionator, in scaled deviations from its operating point. Time is in minutes.
# Source: Prett and Morari, The Shell Process Control Workshop, 1987. The dead times are rounded to samples.
outputs: [top, side, bottom]                 # two end points, and the bottoms reflux temperature
inputs: [topDraw, sideDraw, bottomDuty]
loads: 2
disturbances: [interDuty, upperDuty]
transfer:
  - - {numerator: 4.05, denominator: [50, 1], delay: 27}
    - {numerator: 1.77, denominator: [60, 1], delay: 28}
    - {numerator: 5.88, denominator: [50, 1], delay: 27}
    - {numerator: 1.20, denominator: [45, 1], delay: 27}
    - {numerator: 1.44, denominator: [40, 1], delay: 27}
  - - {numerator: 5.39, denominator: [50, 1], delay: 18}
    - {numerator: 5.72, denominator: [60, 1], delay: 14}
    - {numerator: 6.90, denominator: [40, 1], delay: 15}
    - {numerator: 1.52, denominator: [25, 1], delay: 15}
    - {numerator: 1.83, denominator: [20, 1], delay: 15}
  - - {numerator: 4.38, denominator: [33, 1], delay: 20}
    - {numerator: 4.42, denominator: [44, 1], delay: 22}
    - {numerator: 7.20, denominator: [19, 1]}
    - {numerator: 1.14, denominator: [27, 1]}
    - {numerator: 1.26, denominator: [32, 1]}
sampleTime: 4
sensorNoise: 0.01
scenario:
  steps: 1500
  setpoint: {0: [0, 0, 0], 100: [0.1, 0, 0], 200: [0, 0.1, 0], 500: [0.2, 0.1, 0], 800: [-0.1, -0.2, 0], 1100: [0, 0, 0]}
  load: {every: 90, from: 150, min: -0.15, max: 0.15}
