# A system judged from separate tests of its parts.
# The equipment, the organisations and the results are simulated.
method: aerospace-cyclic
language: en

report:
  number: 21/2025
  date: 2025-11-10
  organisation: {name: Example Test Centre}
  object:
    name: Navigation system (simulated data)
    designation: NS-9
    manufacturer: Example Avionics Works
    specification: NS-9 specification, issue 2
  programme: Reliability test programme NS-9 PM4
  period: {start: 2025-03-03, end: 2025-10-24}
  recommendations:
    - Carry the fix of the memory module into the production drawings.
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: prepared, position: Test engineer}

confidence: 0.9
indicator: {probability: 0.99}
max_failures: 3
cycle: {flight: 2 h}
annual_flight_time: 200 h

subsystems:                     # optional: a part of the same name is also judged by its own plan
  Computer: {probability: 0.997}
  Inertial unit: {probability: 0.99, redundancy: 2}

structure:                      # groups may be nested to any depth
  series:
    - {name: Computer, events: computer-events.csv, cycles_done: 700}   # a log of its own, with a fix
    - name: Inertial units
      identical: yes            # one design, so their trials are pooled
      parallel:
        - {name: Inertial unit, successes: 746, failures: 4}
        - {name: Inertial unit, successes: 747, failures: 3}
    - name: Indication
      parallel:
        - {name: Main display, successes: 396, failures: 4}
        - series:
            - {name: Converter, successes: 299, failures: 1}
            - {name: Standby display, successes: 294, failures: 6}
    - {name: Power unit, successes: 799, failures: 1}
