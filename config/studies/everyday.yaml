# Random loops in everyday situations, beside a fixed controller that was tuned on each. See docs/studies.md.
# One part alone: --families single --situations outage --told pid
everyday:
  families: [single, coupled, states]
  told: [nothing]
seeds: 60001-60020
