# The suite, with each state and input in a unit of its own, between 1e-3 and 1e3 times the plant file's.
plants:
  - ../../simulators/paper.yaml
  - ../../simulators/laplacian.yaml
  - ../../simulators/boeing-747.yaml
  - ../../simulators/uav.yaml
  - ../../simulators/not-controllable.yaml
  - ../../simulators/large-transient.yaml
  - ../../simulators/chained-integrator.yaml
strategies: [dual]
unitSpread: 1000
start: {steps: 20}
steps: 5000
seeds: 10001-10200
