# An unstable plant with two states and one input.
# Source: Bencherki, Lee, Matni, Rantzer: Optimal input design via Frank-Wolfe.
states: [position, velocity]
inputs: [force]
A: [[1.2, 1], [0, 1]]
B: [[0], [1]]
noise: 0.09
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain: [[0.38532277930312603, 0.9667166616952263]]
