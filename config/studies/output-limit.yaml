# The process loops with a limit on the output. From step 1,000 the setpoint is beyond it, or steps to just below it.
# See docs/limits.md.
plants:
  - family: ../../simulators/process-loops.yaml
    with:
      limits: {input: {min: -5, max: 5}, output: {max: 0.5}}
      scenario:
        steps: 3000
        setpoint: {0: -0.5, 300: 0, 600: -1, 1000: 1, 1500: -1, 2000: 0.45, 2500: -2, 2700: 0.4}
        load: {400: 0.3, 800: 0}
strategies:
  - dual
  - {name: clipped, strategy: dual, without: [planned-limits]}
seeds: 50001-50001
