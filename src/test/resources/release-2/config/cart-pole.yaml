# Balances the pole of simulators/cart-pole.yaml, starting from a model that is 30 % off.
states: [position, velocity, angle, spin]
inputs: [force]
cost: {stateTolerance: [0.5, 1, 0.1, 1], inputTolerance: 5}
horizon: 3000
prior:
  # The linearised plant, with the terms of gravity 30 % too small and those of the force 30 % too large.
  continuous:
    A: "[0 1 0 0; 0 0 -0.502 0; 0 0 0 1; 0 0 11.05 0]"
    B: "[0; 1.268; 0; -1.902]"
    sampleTime: 20ms
  # About one sample's worth, at each signal's tolerance.
  information: [0.25, 1, 0.01, 1, 25]
limits:
  input: {min: -20, max: 20}
  state: {min: [-2.4, null, -0.6, null], max: [2.4, null, 0.6, null]}
link: {listen: "127.0.0.1:7600"}
