# The demo's controller, for the plant in simulators/paper.yaml. It is told neither A nor B.
states: [position, velocity]
inputs: [force]
cost: {Q: 1, R: 1}
horizon: 5000
seed: 1
strategy: dual
noise: 0.09
start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
link: {listen: "127.0.0.1:7600", format: jsonl}
