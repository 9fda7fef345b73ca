# What each departure from the paper contributes: dual with one switched off at a time, and the paper itself.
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
  - {name: no-early-updates, strategy: dual, without: [early-updates]}
  - {name: no-trigger, strategy: dual, without: [trigger]}
  - {name: no-consistency-check, strategy: dual, without: [consistency-check]}
  - {name: no-task-hessian, strategy: dual, without: [task-hessian]}
  - {name: no-ensemble, strategy: dual, without: [ensemble]}
  - {name: no-trusted-start, strategy: dual, without: [trusted-start]}
  - {name: no-even-probing, strategy: dual, without: [even-probing]}
  - {name: no-probing, strategy: dual, without: [probing]}
  - {name: no-supervision, strategy: dual, without: [supervision]}
  - paper
start: {steps: 20}
steps: 5000
seeds: 10001-10200
