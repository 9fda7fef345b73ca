# Plants outside the model, each with a prior that works on it. Read costOverFixed.
plants:
  - {name: sensor-noise, random: {mostStates: 4, radius: [0.5, 1.1]}, flaws: {sensorNoise: [0.3, 2]}}
  - {name: lag, random: {mostStates: 4, radius: [0.5, 1.1]}, flaws: {lag: [0.5, 3]}}
  - {name: delay, random: {mostStates: 4, radius: [0.5, 1.1]}, flaws: {delay: [1, 3]}}
  - {name: dead-zone, random: {mostStates: 4, radius: [0.5, 1.1]}, flaws: {deadZone: [0.1, 1]}}
  - {name: heavy-tails, random: {mostStates: 4, radius: [0.5, 1.1]}, flaws: {tails: [3, 4]}}
strategies:
  - dual
  - {name: unsupervised, strategy: dual, without: [supervision]}
prior: {information: 30}
noise: estimated
steps: 2000
seeds: 40001-40100
