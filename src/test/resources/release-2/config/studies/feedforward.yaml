# The distillation column with and without its feed measured, and the same where the feed has no effect.
# See docs/commissioning.md.
plants:
  - ../../simulators/wood-berry.yaml
  - {name: feed measured, family: ../../simulators/wood-berry.yaml, with: {disturbances: [feed]}}
  - name: idle feed
    family: ../../simulators/wood-berry.yaml
    with:
      transfer: &idle
        - [{numerator: 12.8, denominator: [16.7, 1], delay: 1}, {numerator: -18.9, denominator: [21, 1], delay: 3}, 0]
        - [{numerator: 6.6, denominator: [10.9, 1], delay: 7}, {numerator: -19.4, denominator: [14.4, 1], delay: 3}, 0]
      lqg: {inputWalk: 0.001}
  - name: idle feed measured
    family: ../../simulators/wood-berry.yaml
    with: {transfer: *idle, lqg: {inputWalk: 0.001}, disturbances: [feed]}
strategies: [dual]
seeds: 50001-50020
