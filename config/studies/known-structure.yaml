# The suite, with every zero and one of each plant stated and nothing known of its other entries.
plants:
  - ../../simulators/paper.yaml
  - ../../simulators/laplacian.yaml
  - ../../simulators/boeing-747.yaml
  - ../../simulators/uav.yaml
  - ../../simulators/not-controllable.yaml
  - ../../simulators/large-transient.yaml
  - ../../simulators/chained-integrator.yaml
strategies:
  - dual
  - certainty-equivalence
  - {name: naive-0.1, strategy: naive, naive: {scale: 0.1}}
prior: {zerosAndOnes: {deviation: 10}}
start: {steps: 20}
steps: 5000
seeds: 10001-10200
