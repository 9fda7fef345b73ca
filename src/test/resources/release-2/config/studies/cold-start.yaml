# Two unstable plants with no start gain, no prior and the noise unknown.
plants:
  - ../../simulators/paper.yaml
  - ../../simulators/laplacian.yaml
strategies: [dual, certainty-equivalence]
noise: estimated
steps: 5000
seeds: 10001-10200
