# Two double integrators: a drone in a plane.
# Source: as listed in lenarttreven/lqr_research, which cites Lale et al. 2022; unit noise.
A: [[1, 0.5, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0.5], [0, 0, 0, 1]]
B: [[0.125, 0], [0.5, 0], [0, 0.125], [0, 0.5]]
noise: 1
cost: {Q: [1, 0.1, 2, 0.2], R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [0.2554258980992765, 0.7590086861284099, 0, 0]
  - [0, 0, 0.255425898099271, 0.7590086861283966]
