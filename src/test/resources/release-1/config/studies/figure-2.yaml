# The paper's Figure 2, by the protocol in its authors' notes. The baselines have the paper's twenty update times.
plants:
  - ../../simulators/paper.yaml
strategies:
  - paper
  - {strategy: sampling, without: &guards [early-updates, trigger, consistency-check]}
  - {strategy: naive, naive: {scale: 1.1111111111111112, decay: 1}, without: *guards}   # 0.1 / (t + 1)
  - {strategy: certainty-equivalence, without: *guards}
  - dual
prior: {openLoop: {steps: 50, probe: 0.09, noise: 0.16}}
x0Variance: 1
steps: 5000
seeds: 10001-10200
