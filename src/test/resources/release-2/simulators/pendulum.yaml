# An inverted pendulum on a cart, with two encoders and no rates. The load is a force on the cart.
# Source: the parameters of the Control Tutorials for MATLAB and Simulink.
kind: pendulum
outputs: [position, angle]   # m, rad
inputs: [force]              # N
parameters: {cartMass: 0.5, mass: 0.2, arm: 0.3, inertia: 0.006, friction: 0.1}
sampleTime: 10ms
x0: [0, 0, 0.05, 0]
resolution: [2.3e-5, 0.0015339808]
cost: {outputTolerance: [0.1, 0.05], inputTolerance: 2}
limits: {input: {min: -10, max: 10}, output: {min: [-0.5, -0.4], max: [0.5, 0.4]}}
# What a study tells its controllers: gravity 30 % too weak, and the force 30 % too strong.
prior:
  continuous: {A: "[0 1 0 0; 0 0 1.87 0; 0 0 0 1; 0 0 21.8 0]", B: "[0; 2.36; 0; 5.91]", sampleTime: 10ms}
  C: "[1 0 0 0; 0 0 1 0]"
  error: 0.3
scenario:
  steps: 3000
  setpoint: {0: [0, 0], 750: [0.2, 0], 2100: [0, 0]}
  load: {1500: 0.3, 2550: 0}
  jitter: 0.05
lqg: {inputWalk: 0.02, loadWalk: 0.003}
