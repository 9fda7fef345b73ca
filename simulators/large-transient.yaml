# A chain in which each state drives the next.
# Source: as listed in riiswa/linquax; noise: our choice.
A: [[1, 0, 0], [1.1, 1, 0], [0, 1.1, 1]]
B: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
noise: 1
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [0.7444091391373641, 0.18365807116715757, 0.006922180046918353]
  - [0.635126448285841, 0.563121451113026, 0.13252133971407848]
  - [0.1526956537324047, 0.3390234554361811, 0.18772919611100244]
