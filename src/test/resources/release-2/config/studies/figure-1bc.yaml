# The paper's Figures 1b (the curve of "error") and 1c (of "objective"): ten episodes of identification from rest.
plants:
  - name: paper-identification
    plant:
      A: [[0.9, 1], [0, 0.9]]
      B: [[0], [1]]
      noise: 0.02
      cost: {Q: 1, R: 0.3}   # the energy
strategies:
  - name: optimal
    strategy: identify
    identify: {excitation: optimal, episode: 100, budget: 100, weight: [2, 1, 0.5], reset: true}
  - name: periodic
    strategy: identify
    identify: {excitation: periodic, episode: 100, budget: 100, weight: [2, 1, 0.5], reset: true}
  - name: white-noise
    strategy: identify
    identify: {excitation: white-noise, episode: 100, budget: 100, weight: [2, 1, 0.5], reset: true}
  - name: certainty-equivalence
    strategy: identify
    identify: {excitation: certainty-equivalence, episode: 100, budget: 100, weight: [2, 1, 0.5], reset: true}
start: {steps: 20}
steps: 1010   # each episode ends with one more sample
seeds: 10001-10100
