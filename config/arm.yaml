# The arm of simulators/mujoco_arm.py. The prior takes its joints for two separate inertias with no damping.
states: [shoulder, elbow, shoulderSpeed, elbowSpeed]
inputs: [shoulderTorque, elbowTorque]
cost: {stateTolerance: [0.02, 0.02, 0.5, 0.5], inputTolerance: 2}
setpoint: 0
prior:
  continuous:
    A: "[0 0 1 0; 0 0 0 1; 0 0 0 0; 0 0 0 0]"
    B: "[0 0; 0 0; 3 0; 0 9]"
    sampleTime: 20ms
  error: 0.3
limits: {input: {min: -10, max: 10}}
horizon: 800
link: {listen: "127.0.0.1:7600"}
