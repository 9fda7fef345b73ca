# The longitudinal motion of an airliner.
# Source: as listed in lenarttreven/lqr_research, which cites Lale et al. 2022.
A:
  - [0.99, 0.03, -0.02, -0.32]
  - [0.01, 0.47, 4.7, 0]
  - [0.02, -0.06, 0.4, 0]
  - [0.01, -0.04, 0.72, 0.99]
B: [[0.01, 0.99], [-3.44, 1.66], [-0.83, 0.44], [-0.47, 0.25]]
noise: 1
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [0.10263383477197764, -0.006730640919115243, -0.7015248134004533, -0.2891105456731214]
  - [0.23138519655443363, 0.02777218918959527, 0.2381958074818854, -0.1234219550051033]
