# A signal to play on the two heaters of heater-model.yaml with no feedback: dualctl design config/open-loop-test.yaml --csv signal.csv
prior: heater-model.yaml
horizon: 1000
operatingPoint: {input: [50, 50], output: [45, 40]}   # where the plant rests when the signal begins
limits:
  input: {min: 0, max: 100, rate: 20}
  output: {min: 30, max: 55}
