# A lab board with two heaters, nonlinear, with sensors that lag and read in steps. config/heater-board.yaml controls it.
# States: T1, T2 (°C). Inputs: Q1, Q2 (0 to 100 %).
# The power, the lag and the heat losses were fitted to a TCLab run published in APMonitor/arduino (Apache-2.0).
kind: heater-board
ambient: 20.3          # °C, and where it starts
power: [0.67, 0.33]    # W at 100 %
sensorLag: 15s
sensorNoise: 0.05      # °C, standard deviation
resolution: 0.3223     # °C: 10 mV/°C into a 10-bit converter of 3.3 V
sampleTime: 1s
