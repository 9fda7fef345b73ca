# Ten episodes of identification on a plant that runs on from one to the next, as a rig over TCP does.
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
    identify: {excitation: optimal, episode: 100, budget: 100, weight: [2, 1, 0.5]}
  - name: periodic
    strategy: identify
    identify: {excitation: periodic, episode: 100, budget: 100, weight: [2, 1, 0.5]}
  - name: white-noise
    strategy: identify
    identify: {excitation: white-noise, episode: 100, budget: 100, weight: [2, 1, 0.5]}
  - name: certainty-equivalence
    strategy: identify
    identify: {excitation: certainty-equivalence, episode: 100, budget: 100, weight: [2, 1, 0.5]}
start: {steps: 20}
steps: 1000
seeds: 10001-10100
