# Inputs that saturate, with the limits planned for and with the same law clipped. See docs/limits.md.
plants:
  - name: wood-berry, narrow range
    family: ../../simulators/wood-berry.yaml
    with: {limits: {input: {min: [1.85, 1.61], max: [2.09, 1.83], safe: [1.95, 1.71]}}}
  - name: wood-berry, slow valves
    family: ../../simulators/wood-berry.yaml
    with: {limits: {input: {min: [1.45, 1.21], max: [2.45, 2.21], safe: [1.95, 1.71], rate: 0.005}}}
  - name: quadruple-tank, narrow range
    family: ../../simulators/quadruple-tank.yaml
    with: {limits: {input: {min: 2.6, max: 3.7, safe: 3.15}}}
strategies:
  - dual
  - {name: clipped, strategy: dual, without: [planned-limits]}
seeds: 50001-50010
