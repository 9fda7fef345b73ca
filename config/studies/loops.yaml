# The 133 process loops from a cold start, beside the PID that was optimised on each. See docs/outputs.md.
plants:
  - family: ../../simulators/process-loops.yaml
strategies: [dual, pid]
seeds: 50001-50005
