# An experiment that is informative after 5 and after 20 steps as well as at its end.
#   dualctl design config/multi-horizon.yaml --csv inputs.csv
A: [[0.9, 1], [0, 0.9]]
B: [[0], [1]]
noise: 0.02
horizon: 60
terms:                         # weights are on (x1, x2, u1)
  - {until: 5, weight: [2, 1, 0.5]}
  - {until: 20, weight: [4, 2, 1]}
  - {until: 60, weight: [8, 4, 2]}
priorInformation: 0.5
budgetWeight: [1, 1, 0.3]
budget: 60
