# The plant of simulators/paper.yaml on the binary wire, as simulators/plant.c and simulators/plant.m play it.
states: [position, velocity]
inputs: [force]
cost: {Q: 1, R: 1}
horizon: 5000
seed: 1
strategy: dual
noise: 0.09
start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
link: {listen: "127.0.0.1:7600", format: binary, type: float64, byteOrder: little}
