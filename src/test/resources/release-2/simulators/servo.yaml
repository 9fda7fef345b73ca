# A motor with a disc, friction and an encoder of 2,048 counts. The load is in volts.
# Source: the constants of Quanser's QUBE-Servo 2 (8.4 ohm, 0.042 Nm/A). The friction is our choice.
kind: servo
outputs: [angle]    # rad
inputs: [voltage]   # V
parameters: {push: 238.09524, drag: 10, friction: 0.2}
sampleTime: 5ms
x0: [0, 0]
resolution: 0.0030679616
cost: {outputTolerance: 0.05, inputTolerance: 2}
limits: {input: {min: -10, max: 10}, output: {min: -6.2832, max: 6.2832}}
scenario:
  steps: 3000
  setpoint: {0: 1, 750: -1, 2100: 1}
  load: {1500: 0.5, 2550: 0}
lqg: {inputWalk: 0.02, loadWalk: 0.05}
