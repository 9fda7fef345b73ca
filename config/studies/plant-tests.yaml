# The benchmark of docs/plant-test.md: the designed test beside independent binary signals and one-at-a-time steps.
plants:
  - {family: ../../simulators/columns.yaml}
plantTests:
  stepsPerInput: 300
  drift: {size: 0.4, memory: 100}   # on each output, in tolerances and steps
seeds: 1001-1006
