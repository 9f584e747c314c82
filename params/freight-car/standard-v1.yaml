# Worked example V.1 of "Freight cars. Method of operating reliability tests". It needs 406 cars.
method: freight-car
plan: total-run
confidence: 0.9
relative_error: 0.15
planning:
  duration: 365 days
  daily_run: 192.4 km
indicators:
  - kind: mtbf
    norm: 250000 km
