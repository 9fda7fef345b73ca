# A pole balanced on a cart, with the full nonlinear equations. config/cart-pole.yaml controls it.
# States: position (m), velocity (m/s), angle from upright (rad), spin (rad/s). Input: force (N).
kind: cart-pole
cartMass: 1          # kg
poleMass: 0.1        # kg
poleLength: 1        # m
sampleTime: 20ms
noise: [1e-8, 1e-4, 1e-8, 1e-4]
x0: [0, 0, 0.15, 0]
