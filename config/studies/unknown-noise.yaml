# The suite, with the noise covariance estimated from the residuals.
plants:
  - ../../simulators/paper.yaml
  - ../../simulators/laplacian.yaml
  - ../../simulators/boeing-747.yaml
  - ../../simulators/uav.yaml
  - ../../simulators/not-controllable.yaml
  - ../../simulators/large-transient.yaml
  - ../../simulators/chained-integrator.yaml
strategies: [dual]
noise: estimated
start: {steps: 20}
steps: 5000
seeds: 10001-10200
