# The benchmark of docs/regret.md: dual against every baseline. --steps 50000 gives the long one.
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
  - {name: naive-1, strategy: naive, naive: {scale: 1}}
  - {name: hedged-naive, strategy: naive, naive: {scale: 0.1, hedged: true}}
  - sampling
  - thompson
  - intrinsic-reward
start: {steps: 20}
steps: 5000
seeds: 10001-10200
