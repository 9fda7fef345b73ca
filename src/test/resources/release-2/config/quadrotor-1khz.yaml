# Real time: the plant of simulators/quadrotor.yaml, which takes a step each millisecond and does not wait.
#   dualctl simulate simulators/quadrotor.yaml --connect 7600 --period 1ms --format binary --frame t,x,applied
states: 12
inputs: 4
cost: {Q: [100, 100, 100, 4, 4, 400, 4, 4, 4, 2.0408163, 2.0408163, 4], R: 4}
horizon: 60000
noise: 0.0001
start:
  steps: 100
  probe: 0.00002 # small, since a late reply makes the plant hold it
  gain:
    - [-0.0173, 0.0164, 0.1448, -0.2096, -0.2367, -0.1468, -0.0267, 0.0248, 0.1954, -0.0247, -0.0313, -0.1752]
    - [0.0160, 0.0136, 0.1448, -0.1552, 0.2199, 0.1467, 0.0246, 0.0200, 0.1954, -0.0140, 0.0295, 0.1751]
    - [0.0138, -0.0149, 0.1448, 0.1720, 0.1427, -0.1466, 0.0199, -0.0221, 0.1954, 0.0158, 0.0090, -0.1749]
    - [-0.0124, -0.0150, 0.1448, 0.1928, -0.1258, 0.1466, -0.0179, -0.0227, 0.1954, 0.0229, -0.0072, 0.1750]
timing: {period: 1ms}
link: {listen: "127.0.0.1:7600", format: binary, frame: [t, x, applied]}
