# No start gain, and a prior whose error is five times what its information claims.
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
  - {name: no-consistency-check, strategy: dual, without: [consistency-check]}
  - {name: no-early-updates, strategy: dual, without: [early-updates]}
prior: {information: 100, error: 5}
steps: 5000
seeds: 10001-10200
