# An office zone with a heating coil of 4 kW and a cooling coil of 5 kW. Time is in hours.
# The states are the air, the building's mass and the coils' power. The load is the outside temperature, above 15 °C.
outputs: [air]          # °C
inputs: [heat, cool]    # %
loads: 1
disturbances: [outside]
continuous:
  A: [[-1.44, 1.2, 2], [0.1, -0.1, 0], [0, 0, -6.667]]
  B: [[0, 0, 0.24], [0, 0, 0], [0.2667, -0.3333, 0]]
  sampleTime: 0.08333
C: [[1, 0, 0]]
operatingPoint: {output: 22, input: [21, 0]}
sensorNoise: 0.03
scenario:
  steps: 2016
  load: {every: 144, from: 144, min: -8, max: 20}
