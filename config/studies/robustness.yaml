# A different random plant for each seed, and the 12-state quadrotor.
plants:
  - random: {mostStates: 8, radius: [0.5, 1.3]}
  - ../../simulators/quadrotor.yaml
strategies: [dual, certainty-equivalence]
start: {steps: 20}
steps: 5000
seeds: 10001-10200
