# The suite and the quadrotor with late designs and bursts of late replies. Read costOverFixed.
plants:
  - ../../simulators/paper.yaml
  - ../../simulators/laplacian.yaml
  - ../../simulators/boeing-747.yaml
  - ../../simulators/uav.yaml
  - ../../simulators/not-controllable.yaml
  - ../../simulators/large-transient.yaml
  - ../../simulators/chained-integrator.yaml
  - ../../simulators/quadrotor.yaml
strategies:
  - dual
  - {name: unsupervised, strategy: dual, without: [supervision]}
realTime: {designDelay: 300, lateReplies: 0.03, longestBurst: 3}
start: {steps: 20}
steps: 5000
seeds: 10001-10200
