# Identifies the plant of simulators/paper.yaml in ten episodes, each on a budget of energy, instead of regulating it.
states: [position, velocity]
inputs: [force]
cost: {Q: 1, R: 0.3}     # here the energy that the budget meters
horizon: 1020
strategy: identify
identify: {episode: 100, budget: 300}
start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
link: {listen: "127.0.0.1:7600"}
