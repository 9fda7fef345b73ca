# The paper's Figure 1a. It was drawn from this system, not from the one that the paper's text names.
# Each curve is the "history" of
#   dualctl design config/figure-1a.yaml --steps open-loop --iterations 50 --json --budget B
# for B = 20, 50, 100, 200, 500 and 1000.
A: [[1, 0.15], [0, 0.92]]
B: [[0.1], [0.4]]
noise: 0.02
horizon: 100
terms:
  - {until: 100, weight: [2, 1, 0.5]}
priorInformation: 0
budgetWeight: [1, 1, 0.3]
budget: 100
