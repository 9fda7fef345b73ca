# Two integrators, each with an input.
# Source: as listed in riiswa/linquax; noise: our choice.
A: [[1, 0.1], [0, 1]]
B: [[1, 0], [0, 1]]
noise: 1
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [0.2674878108968729, 0.05673755756891676]
  - [0.029988776479229463, 0.280209810648612]
