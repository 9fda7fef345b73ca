# Five distillation columns, for config/studies/plant-tests.yaml. Time is in minutes, and all signals are departures from rest.
# The models are written from memory of Luyben (1986), and of Skogestad, Morari and Doyle (1988) for the high-purity column.
# Each output may move by five tolerances, and its sensor has a fifth of one as noise. Each input's tolerance is twice what it takes to
# move the outputs by one of theirs, and it may move by six of those.
members:
  wood-berry:
    sampleTime: 1
    transfer:
      - - {numerator: 12.8, denominator: [16.7, 1], delay: 1}
        - {numerator: -18.9, denominator: [21, 1], delay: 3}
      - - {numerator: 6.6, denominator: [10.9, 1], delay: 7}
        - {numerator: -19.4, denominator: [14.4, 1], delay: 3}
    sensorNoise: [0.04, 0.04]
    cost: {outputTolerance: [0.2, 0.2], inputTolerance: [0.08767, 0.04661]}
    limits:
      input: {min: [-0.526, -0.2797], max: [0.526, 0.2797]}
      output: {min: [-1, -1], max: [1, 1]}
  vinante-luyben:
    sampleTime: 0.5
    transfer:
      - - {numerator: -2.2, denominator: [7, 1], delay: 1}
        - {numerator: 1.3, denominator: [7, 1], delay: 0.3}
      - - {numerator: -2.8, denominator: [9.5, 1], delay: 1.8}
        - {numerator: 4.3, denominator: [9.2, 1], delay: 0.35}
    sensorNoise: [0.2, 0.2]
    cost: {outputTolerance: [1, 1], inputTolerance: [1.544, 1.224]}
    limits:
      input: {min: [-9.262, -7.342], max: [9.262, 7.342]}
      output: {min: [-5, -5], max: [5, 5]}
  high-purity:
    sampleTime: 4
    transfer:
      - - {numerator: 0.878, denominator: [75, 1], delay: 1}
        - {numerator: -0.864, denominator: [75, 1], delay: 1}
      - - {numerator: 1.082, denominator: [75, 1], delay: 1}
        - {numerator: -1.096, denominator: [75, 1], delay: 1}
    sensorNoise: [0.002, 0.002]
    cost: {outputTolerance: [0.01, 0.01], inputTolerance: [1.017, 1.016]}
    limits:
      input: {min: [-6.103, -6.094], max: [6.103, 6.094]}
      output: {min: [-0.05, -0.05], max: [0.05, 0.05]}
  ogunnaike-ray:
    sampleTime: 1
    transfer:
      - - {numerator: 0.66, denominator: [6.7, 1], delay: 2.6}
        - {numerator: -0.61, denominator: [8.64, 1], delay: 3.5}
        - {numerator: -0.0049, denominator: [9.06, 1], delay: 1}
      - - {numerator: 1.11, denominator: [3.25, 1], delay: 6.5}
        - {numerator: -2.36, denominator: [5, 1], delay: 3}
        - {numerator: -0.012, denominator: [7.09, 1], delay: 1.2}
      - - {numerator: -34.68, denominator: [8.15, 1], delay: 9.2}
        - {numerator: 46.2, denominator: [10.9, 1], delay: 9.4}
        - {numerator: [10.1007, 0.87], denominator: [73.132, 22.69, 1], delay: 1}
    sensorNoise: [0.002, 0.004, 0.2]
    cost: {outputTolerance: [0.01, 0.02, 1], inputTolerance: [0.06634, 0.04001, 3.77]}
    limits:
      input: {min: [-0.398, -0.24, -22.62], max: [0.398, 0.24, 22.62]}
      output: {min: [-0.05, -0.1, -5], max: [0.05, 0.1, 5]}
  alatiqi:
    sampleTime: 3
    transfer:
      - - {numerator: 2.22, denominator: [900, 61, 1], delay: 2.5}
        - {numerator: [-23.226, -2.94], denominator: [561.69, 47.4, 1], delay: 0.05}
        - {numerator: 0.017, denominator: [221.2, 38.6, 1], delay: 0.2}
        - {numerator: -0.64, denominator: [841, 58, 1], delay: 20}
      - - {numerator: -2.33, denominator: [1225, 70, 1], delay: 5}
        - {numerator: 3.46, denominator: [32, 1], delay: 1.01}
        - {numerator: -0.51, denominator: [1024, 64, 1], delay: 7.5}
        - {numerator: 1.68, denominator: [784, 56, 1], delay: 2}
      - - {numerator: -1.06, denominator: [289, 34, 1], delay: 22}
        - {numerator: 3.511, denominator: [144, 24, 1], delay: 13}
        - {numerator: 4.41, denominator: [16.2, 1], delay: 1.01}
        - {numerator: -5.38, denominator: [17, 1], delay: 0.5}
      - - {numerator: -5.73, denominator: [400, 58, 1], delay: 2.5}
        - {numerator: [108, 4.32], denominator: [250, 55, 1], delay: 0.01}
        - {numerator: -1.25, denominator: [392.4, 52.6, 1], delay: 2.8}
        - {numerator: 4.78, denominator: [240, 53, 1], delay: 1.15}
    sensorNoise: [0.2, 0.2, 0.2, 0.2]
    cost: {outputTolerance: [1, 1, 1, 1], inputTolerance: [4.312, 1.802, 6.669, 5.487]}
    limits:
      input: {min: [-25.87, -10.81, -40.02, -32.92], max: [25.87, 10.81, 40.02, 32.92]}
      output: {min: [-5, -5, -5, -5], max: [5, 5, 5, 5]}
