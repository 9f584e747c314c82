# A finished equivalent-cyclic test of a radio altimeter, with two fixes made on the way.
# The equipment, the organisations and the log are simulated.
method: aerospace-cyclic
language: en

report:
  number: 12/2025
  date: 2025-09-15
  organisation: {name: Example Test Centre}
  object:
    name: Radio altimeter (simulated data)
    designation: RA-12
    manufacturer: Example Avionics Works
    specification: RA-12 specification, issue 3
  programme: Reliability test programme RA-12 PM2
  period: {start: 2025-01-13, end: 2025-08-29}
  recommendations:
    - Carry both fixes into the production drawings.
    - Add the reference oscillator to the incoming inspection.
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: agreed, position: Customer's representative}
    - {role: prepared, position: Test engineer}

samples: [RA-12 No. 0007]       # the items tested

confidence: 0.9                 # γ
indicator:
  kind: overall                 # mission | in-flight | overall | with-damage | with-maintenance
  norm: 300 h                   # or, in place of both, `probability: 0.99`
max_failures: 3                 # the most failures with which the test can still be passed
plan_on_lower_bound: no         # yes: plan for the norm less 10 to 20%
hold_risk: no                   # yes: run the longer plan whose true risk is within 1 − γ

cycle:                          # one typical cycle: a flight with its ground checks
  flight: 2 h
  operating: 1.5 h              # the equipment's working time in flight
  checks: 0.5 h                 # before and after the flight, together
  parking: 1 h                  # only for the cyclograms
annual_flight_time: 200 h

cycles_done: 1100               # without this and `data`, the report is a test plan
data:
  events: events-en.csv         # failures, damage and fixes, by cycle

# The rest is optional. It gives the make-up of the base cycle, and the cyclograms.
scheme: complex                 # all factors at once; or `sequential`
conditions:                     # shares of the year's flights, and the temperature on the ground in °C
  - {name: Winter, share: 25%, temperature: -50}
  - {name: Spring and autumn, share: 50%, temperature: 5}
  - {name: Summer, share: 25%, temperature: 45}
missions:                       # vibration in g RMS; °C and kPa as reached by the end of each step
  - name: Transit
    share: 65%
    profile:
      - {name: Take-off, duration: 3 min, vibration: 4}
      - {name: Climb, duration: 17 min, vibration: 2.5, pressure: 26.5, temperature: -10, temperature_in: {Winter: -40}}
      - {name: Cruise, duration: 77 min, vibration: 1.5}
      - {name: Descent, duration: 20 min, vibration: 2, pressure: 101.3, temperature: 15, temperature_in: {Winter: -35}}
      - {name: Landing, duration: 3 min, vibration: 4}
  - name: Low-level flight
    share: 35%
    profile:
      - {name: Take-off, duration: 3 min, vibration: 4}
      - {name: Approach, duration: 42 min, vibration: 3, pressure: 90, temperature: 35, temperature_in: {Winter: -20, Summer: 60}}
      - {name: Manoeuvres, duration: 30 min, vibration: 5.5}
      - {name: Return, duration: 42 min, vibration: 3, pressure: 101.3}
      - {name: Landing, duration: 3 min, vibration: 4}
