# Worked example V.2 of "Freight cars. Method of operating reliability tests". The bounds are 3.38 and 6.41 years.
method: freight-car
plan: time
confidence: 0.9
supplier_risk: 0.2
consumer_risk: 0.2
totals:
  cars: 27
  duration: 3.25 years
  failures: 19
  restoration_time: 0.17 years
indicators:
  - kind: life
    norm: 4 years
    reject_level: 3.25 years
    accept_level: 4.5 years
