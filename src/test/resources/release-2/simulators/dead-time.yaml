# A first-order lag behind a dead time of twice its time constant, with a noisy sensor. Time is in samples.
# It is the loop P1-0.5 of process-loops.yaml, and its PID was optimised for this cost and this scenario.
outputs: [temperature]
inputs: [valve]
transfer: {numerator: [0.274492111739], denominator: [1.0, 0.274492111739], delay: 7}
sampleTime: 1
sensorNoise: 0.02
cost: {Q: 1, R: 0.05}
limits: {input: {min: -5, max: 5}}
scenario:
  steps: 4000
  setpoint: {every: 400, min: -1, max: 1}
  load: {every: 400, from: 200, min: -1, max: 1}
lqg: {loadWalk: 0.040824829046386304}   # the true variance of the load's steps, 1/600 a sample
pid: {kp: 0.861, ki: 0.1123, kd: 2.047, setpointWeight: 0.9913, filter: 0.08398}
