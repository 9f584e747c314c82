# A test plan with no data yet: the total operating time to reach, and the units that each type needs.
# These are the figures of the article "Надёжность, доказанная временем": 4666 months, and 161 units of type B.
method: relay-mtbf
language: en

mtbf: 100000 h
supplier_risk: 0.05
consumer_risk: 0.05
failure_limit: 25
hours_per_month: 720

types:
  A: {duration: 108 months}
  B: {duration: 29 months}

report:
  number: 3/2025
  date: 2025-01-20
  organisation:
    name: Example Test Centre
  object:
    name: Digital protection relays (worked example)
    designation: Types A and B
    manufacturer: Example Relay Works
    specification: Specification RP 001-2017
  programme: Reliability test programme RP 001 PM
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: prepared, position: Reliability engineer}
