# Trials of a release mechanism, in three lots.
# The data beside this file are simulated. Replace them with your own.
method: pass-fail

norm: 0.98         # the least chance of success that is acceptable
confidence: 0.9    # of each one-sided bound

data:
  lots: lots-en.csv   # the lot, its trials and its failures

report:
  object:
    name: Release mechanism (simulated data)
    designation: RM-00
    manufacturer: Example Works
    specification: TU 00-000
  programme: PM 00-000
  period: {start: 2025-03-03, end: 2025-03-14}
