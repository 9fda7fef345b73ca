# Seven published plants with the sensors that they really have. See docs/outputs.md.
plants:
  - ../../simulators/tclab.yaml
  - ../../simulators/quadruple-tank.yaml
  - ../../simulators/wood-berry.yaml
  - ../../simulators/reactor.yaml
  - ../../simulators/servo.yaml
  - ../../simulators/pendulum.yaml
  - ../../simulators/two-mass.yaml
strategies: [dual]
seeds: 50001-50010
