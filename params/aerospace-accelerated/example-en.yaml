# A finished accelerated test of an air data computer, judged by a sequential plan.
# The log beside this file is simulated, and the levels and equivalents below are made up. Put your own in their place.
method: aerospace-accelerated
language: en

# The sequential plan.
mtbf: 1000 h            # the norm, which is the reject level; or give probability: 0.95 with mission_time: 4 h
supplier_risk: 0.1      # the chance of rejecting equipment that is at the accept level
consumer_risk: 0.1      # the chance of accepting equipment that is at the reject level
level_ratio: 2          # accept level over reject level: 1.5 to 2 for a system, 2 to 3 for a subsystem
# prior_compliance: yes # earlier evidence that the norm is met: the levels then lie on either side of it
# boundaries: plan.csv  # a contract's own plan, with the columns failures, reject, accept

samples: 4              # tested together, from a common start
cycles: 3               # the equivalent time is split into this many test cycles; at least 3
equivalent_time: 3000 h # for each sample; if left out, the plan's expected time over the samples
life_limit: 6000 h      # life to first overhaul, which no sample may exceed

# complex: all factors at once. combined: group after group. sequential: one factor after another.
scheme: combined
groups: [[random_vibration, thermal], [shock], [humidity], [operation]]

service:
  flight_share: 0.8       # of operating time
  flights_per_year: 150
  assigned_life: 10 years
  covered_life: 5 years   # the service that the equivalent time stands for
  long_flights: 600       # over 1 h, in the covered life
  short_flights: 150      # up to 1 h
  short_stops: 200        # up to 1 h

# Each factor is optional. The method's page also describes swept_sine and fixed_sine.
factors:
  random_vibration:       # levels in g; shares are of flight time
    low: 10               # Hz; like the other optional levels, only for the table of the rig's levels
    high: 2000
    modes:
      - {name: Cruise, share: 0.9, service_rms: 2, test_rms: 5, exponent: 4}
      - {name: Take-off and landing, share: 0.1, acceleration: 8, test_rms: 7}
  shock: {per_minute: 60, peak_acceleration: 15, pulse_ms: 11}
  humidity: {per_year: 48 h, temperature: 40, relative_humidity: 0.93}   # the time in the chamber that equals a year of service
  thermal:
    test_range: 120            # °C, from cold to hot
    service_range: 60
    cold: -50
    per_100_flights: 12        # test cycles that equal 100 long flights
    per_storage_year: 3        # test cycles that equal a year of parking
    heating: 1.5 h
    cooling: 1.5 h
    running_acceleration: 2    # the equipment ages twice as fast here, which shortens `operation`
  operation:                   # temperatures in °C; or give acceleration instead
    test_temperature: 70
    load: rated supply voltage + 10%
    modes:
      - {name: Temperate climate, share: 0.7, temperature: 35}
      - {name: Hot climate, share: 0.3, temperature: 50}

# Without `data` the report is a test plan.
data:
  log: log-en.csv         # sample, test_time_h, event (failure or end); if known: cause, class

report:
  number: 12/2025
  date: 2025-04-14
  organisation:
    name: Example Test Centre (simulated data)
  object:
    name: Air data computer (simulated data)
    designation: ADC-4
    manufacturer: Example Instrument Works
    specification: Specification ADC 004-2023
  programme: Reliability test programme and method ADC 004 TP
  period: {start: 2025-01-13, end: 2025-03-28}
  recommendations:
    - Tighten the incoming inspection of the pressure sensors.
    - Support the heavy parts of the power board, to relieve their solder joints.
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: agreed, position: Customer's representative}
    - {role: prepared, position: Reliability engineer}
