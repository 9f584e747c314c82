# Operating reliability test of 400 open cars. The data are simulated.
method: freight-car
language: en                 # or ru

report:                      # without the object, the programme and the period, the report is a draft
  number: 17/2025
  date: 2025-02-03
  organisation:
    name: Example Test Centre
    address: An example with simulated data
    # logo: logo.png
  object:
    name: Open car with discharge hatches (simulated data)
    designation: model 12-0000
    manufacturer: Example Car Works
    specification: TU 3182-000-2023
  programme: PM 0000.00.000, Programme and method of operating reliability tests
  period: {start: 2024-01-15, end: 2025-01-14}
  recommendations:
    - Review how wheel treads are turned.
  signatures:                # add `name:` to each
    - {role: approved, position: Head of the test centre}
    - {role: agreed, position: Chief designer}
    - {role: prepared, position: Test engineer}

plan: time                   # what ends the test: time | total-run | failures | time-or-failures | none
confidence: 0.9              # q, of each one-sided bound
relative_error: 0.15         # ε, which sets the number of failures to plan for
planning:                    # optional
  duration: 365 days         # or `cars: 400`; the other is computed
  daily_run: 192.4 km

data:                        # Excel, CSV or another table. For the blank workbook, write blank.xlsx in both lines
  cars: cars-en.csv
  failures: failures-en.csv

# Kinds: mtbf, life, storage-life, survival, failure-rate, restoration-time, restoration-probability, availability
indicators:
  - kind: mtbf
    norm: 250000 km
    # Two levels may take the place of the norm: `reject_level` and `accept_level`, or `level_ratio: 1.5`
  - kind: survival
    over: 20000 km
    norm: 0.92
    level_ratio: 1.3
  - kind: restoration-time
    norm: 4 h
