# Three coupled, slightly unstable nodes.
# Source: A, B: Dean et al. 2018 (modestyachts/robust-adaptive-lqr); cost and noise: our choice.
A: [[1.01, 0.01, 0], [0.01, 1.01, 0.01], [0, 0.01, 1.01]]
B: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
noise: 1
cost: {Q: 1, R: 1}
# A weak stabilising gain, from which studies start.
startGain:
  - [0.27925747301530063, 0.009100720630406444, 0.00011998481370231168]
  - [0.00910072063040644, 0.2793774578290025, 0.009100720630406532]
  - [0.00011998481370231257, 0.009100720630406536, 0.2792574730153003]
