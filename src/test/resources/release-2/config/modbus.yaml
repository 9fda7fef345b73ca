# Holds the level of a tank over Modbus TCP. simulators/modbus_plant.py is the device.
states: [upper, lower]
inputs: [pump]
cost: {Q: [0, 400], inputTolerance: 20}   # The upper level may be whatever the lower one needs.
horizon: 500
setpoint: [0, 0.8]
limits:
  input: {min: 0, max: 100, safe: 10}
timing: {period: 20ms}
link:
  connect: "127.0.0.1:5020"
  modbus:
    unit: 1
    timeout: 500ms
    states:
      upper: {table: input, address: 0, type: int16, scale: 0.001}
      lower: {table: input, address: 1, type: float32, wordOrder: low-first}
    inputs:
      pump: {address: 100, type: uint16, scale: 0.01}
