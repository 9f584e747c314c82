# A test plan: no log yet. It adds a determination test, plans for the subsystems, and the sequential scheme.
# The equipment and the organisations are invented, and the profiles simulated.
method: aerospace-cyclic
language: en

report:
  number: 3/2025
  date: 2025-02-03
  organisation: {name: Example Test Centre}
  object:
    name: Sighting system (simulated data)
    designation: SS-4
    manufacturer: Example Avionics Works
    specification: SS-4 specification, issue 1
  programme: Reliability test programme SS-4 PM1
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: prepared, position: Test engineer}

confidence: 0.9
indicator: {kind: with-maintenance, norm: 200 h}
max_failures: 4
plan_on_lower_bound: yes        # plan for the norm less its relative error
hold_risk: yes                  # lengthen the stages until the true consumer's risk is within 1 − γ

cycle:
  flight: 90 min
  operating: 75 min
  checks: 30 min
  repeat_check: 15 min          # one repeated check,
  repeat_rate: 0.1              # and how many there are per cycle
  parking: 1 h
  humidity: 2 h                 # the sequential scheme's time under humidity
annual_flight_time: 180 h

determination: {expected_probability: 0.99, variance: 2.5e-5}

subsystems:                     # each one's own norm, and how many stand in parallel
  Rangefinder: {probability: 0.994}
  Display: {probability: 0.9995}
  Computer: {probability: 0.99, redundancy: 2}

scheme: sequential              # vibration, then humidity, then temperature and pressure
conditions:
  - {name: Winter, share: 0.3, temperature: -45, humidity: 80%}
  - {name: Spring and autumn, share: 0.45, temperature: 5, humidity: 95%}
  - {name: Summer, share: 0.25, temperature: 40, humidity: 60%}
missions:
  - name: Range practice
    share: 1
    profile:
      - {name: Take-off, duration: 3 min, vibration: 4}
      - {name: Climb, duration: 32 min, vibration: 2, pressure: 54, temperature: 10, temperature_in: {Winter: -30}}
      - {name: First burst, duration: 2 s, vibration: 12, gunfire: yes}
      - {name: Second pass, duration: 596 s, vibration: 5}
      - {name: Second burst, duration: 2 s, vibration: 12, gunfire: yes}
      - {name: Return, duration: 42 min, vibration: 2, pressure: 101.3, temperature: 25, temperature_in: {Winter: -25}}
      - {name: Landing, duration: 3 min, vibration: 4}
