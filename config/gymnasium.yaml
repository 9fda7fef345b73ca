# Balances the pendulum of simulators/gymnasium_pendulum.py, from a rough model. The weights are those of its reward.
states: [angle, spin]
inputs: [torque]
cost: {Q: [1, 0.1], R: 0.001}
prior:
  continuous: {A: [[0, 1], [12, 0]], B: [[0], [4]], sampleTime: 50ms}
  error: 0.3
limits: {input: {min: -2, max: 2}}
horizon: 1000
link: {listen: "127.0.0.1:7600"}
