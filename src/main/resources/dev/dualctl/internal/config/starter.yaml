# A dualctl controller. `dualctl check FILE` says what it will do; `dualctl run FILE --log DIR` does it.
# Only the first three keys are required. Remove the # before another to use it.
# A matrix is a list of rows, a flat list (a diagonal), a number (times the identity), "[1 2; 3 4]" or a file.
#
# This file is for a plant whose whole state is measured. With ordinary sensors it seldom is: they lag, they are noisy, and
# there is dead time. Then start from `dualctl init --outputs` instead.
# Choose the sample time so that the rise of a step response takes 10 to 40 samples, and so that an unstable plant takes at
# least five samples to double its error.

# What the plant measures and what it accepts, in the order of the wire.
states: ${states}
inputs: ${inputs}

# For each signal, the deviation that is just acceptable, in its own unit. Or give the weights: {Q: 1, R: 1}.
cost:
  stateTolerance: ${ones per state}
  inputTolerance: ${ones per input}
# With spare inputs, add preferredInput to cost: where each should rest when it is not needed, or null.

# For how many steps in a row one reading may be missing while control goes on. Without this key, such a frame is refused.
maxMissing: 10

# Set these before you connect hardware. rate is per step; safe is sent when the state cannot be read.
#limits:
#  input: {min: -10, max: 10, rate: 1, safe: 0}
#  state: {min: -100, max: 100}
#  fallback: {input: 0}          # takes over outside the state limits; add a gain for an unstable plant

# The state to hold. Without one, the target is zero.
#setpoint: ${zeros per state}

# What you already know. With neither key, the run begins with a few steps of probing and no feedback.
# A model, such as the output of `dualctl fit`:
${prior}
# A gain, u = -K x, that holds the plant for the first steps while noise of covariance probe is added:
#start: {gain: ${zero gain}, steps: 50, probe: 0.01}
# The covariance of the disturbance. Without it, it is estimated.
#noise: 0.01

# How many past states and inputs to use. Without it, none are used until the data shows the need.
#history: 1
# For a plant that drifts: remember about 1 / (1 - forgetting) steps.
#forgetting: 0.999

# The number of steps. Without it, the run lasts until Ctrl-C.
#horizon: 5000
# The plant's sample time, if it does not wait for each reply.
#timing: {period: 10ms}

# Where the plant connects, or connect: to reach it. The formats are jsonl, csv and binary.
link: {listen: "127.0.0.1:7600", format: jsonl}

# For a run of weeks: the oldest parts of the log are deleted to stay within this.
#log: {maxSize: 10GB}
