# A test plan: with no data, the report says how long 900 cars must run. The object is invented.
method: freight-car
report:
  object:
    name: Tank car (an invented example)
    designation: model 15-0000
    manufacturer: Example Car Works
    specification: TU 3182-000-2024
  programme: PM 0000.00.001
plan: time-or-failures
supplier_risk: 0.1
consumer_risk: 0.1
relative_error: 0.08
planning: {cars: 900, daily_run: 210 km}
indicators:
  - {kind: mtbf, norm: 150000 km, level_ratio: from-risks}
  - {kind: survival, over: 10000 km, norm: 0.95}
