# An unstable plant with a stable state that no input reaches.
# Source: as listed in lenarttreven/lqr_research, which cites Lale et al. 2022.
A: [[-2, 0, 1.1], [1.5, 0.9, 1.3], [0, 0, 0.5]]
B: [[1, 0], [0, 1], [0, 0]]
noise: 1
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [-1.488196799978522, 0.03357511162184042, 0.7938988583024253]
  - [0.22996074991449134, 0.18274326544448208, 0.49991070795767795]
