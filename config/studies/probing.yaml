# What the designer's probing is worth on the process loops: the same controller without it, and with white noise in its
# place. See docs/outputs.md.
plants:
  - family: ../../simulators/process-loops.yaml
strategies:
  - dual
  - {name: no-probing, strategy: dual, without: [probing]}
  - {name: white-1, strategy: naive, naive: {scale: 1, hedged: true}}
  - {name: white-10, strategy: naive, naive: {scale: 10, hedged: true}}
  - {name: white-100, strategy: naive, naive: {scale: 100, hedged: true}}
  - certainty-equivalence
seeds: 50001-50002
