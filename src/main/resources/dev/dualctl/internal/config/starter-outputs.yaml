# A dualctl controller. `dualctl check FILE` says what it will do; `dualctl run FILE --log DIR` does it.
# Only the first three keys are required. Remove the # before another to use it.
#
# To choose the sample time, step an input once and watch. The dead time and the rise of the response together should take
# 10 to 40 samples. Faster sampling leaves the model too short a memory, and slower sampling makes the loop sluggish.

# What the plant measures and what it accepts, in the order of the wire. The order and the dead times are learnt.
outputs: ${states}
inputs: ${inputs}

# For each signal, the deviation that is just acceptable, in its own unit. The first steps are sized by them too.
cost:
  outputTolerance: ${ones per state}
  inputTolerance: ${ones per input}
# With spare inputs, add preferredInput to cost: where each should rest when it is not needed, or null.

# For how many steps in a row one reading may be missing while control goes on. Without this key, such a frame is refused.
maxMissing: 10

# Set these before you connect hardware. rate is per step. safe is the input under which the plant rests at the start,
# and is sent when the outputs cannot be read.
#limits:
#  input: {min: -10, max: 10, rate: 1, safe: 0}
#  output: {min: -100, max: 100}
#  fallback: {input: 0}          # takes over outside the output limits

# The outputs to hold. Without one, the target is zero.
#setpoint: ${zeros per state}

# Measured signals that act on the plant and cannot be moved. They are fed forward.
${disturbances}

# A model, such as the output of `dualctl fit --outputs`. An unstable plant needs one.
# Without it, the run begins with a step test of each input.
${prior}

# Or the PID that runs the plant today, with its gains per sample: a row for each input, a column for each output.
#start: {pid: {kp: ${unit gain}, ki: ${zero gain}}}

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
