# The 133 process loops again, as an engineer might meet them. See docs/outputs.md.
plants:
  - name: negative
    family: ../../simulators/process-loops.yaml
    with: {gain: -1}
  # A valve about 40 % and a temperature about 300 K: 1 becomes 8 % and 25 K.
  - name: plant-units
    family: ../../simulators/process-loops.yaml
    with:
      gain: 3.125
      operatingPoint: {output: 300, input: 40}
      sensorNoise: 0.5
      cost: {Q: 0.0016, R: 0.00078125}
      limits: {input: {min: 0, max: 80, safe: 40}}
      scenario:
        steps: 4000
        setpoint: {every: 400, min: 275, max: 325}
        load: {every: 400, from: 200, min: -8, max: 8}
      lqg: {loadWalk: 0.32659863}
  - name: twice-as-fast
    family: ../../simulators/process-loops.yaml
    with:
      sampleTime: 0.5
      scenario:
        steps: 8000
        setpoint: {every: 800, min: -1, max: 1}
        load: {every: 800, from: 400, min: -1, max: 1}
      lqg: {loadWalk: 0.028867513}
  - name: half-as-fast
    family: ../../simulators/process-loops.yaml
    with:
      sampleTime: 2
      scenario:
        steps: 2000
        setpoint: {every: 200, min: -1, max: 1}
        load: {every: 200, from: 100, min: -1, max: 1}
      lqg: {loadWalk: 0.057735027}
strategies: [dual]
seeds: 50001-50003
