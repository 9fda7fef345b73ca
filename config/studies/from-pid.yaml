# The process loops, each started from its PID with all gains halved, beside that PID. See docs/commissioning.md.
plants:
  - {family: ../../simulators/process-loops.yaml, with: {pidShare: 0.5}}
strategies: [dual, pid]
seeds: 50001-50002
