# Worked example V.3 of "Freight cars. Method of operating reliability tests".
# The standard prints 4.45 h for the upper bound, but its own numbers give 4.30 h.
method: freight-car
plan: failures
confidence: 0.9
totals:
  cars: 20
  failures: 8
  restorations: 7
  restoration_time: 20 h
indicators:
  - kind: restoration-time
    norm: 4 h
