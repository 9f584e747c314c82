# The test of example-en.yaml, as an accredited laboratory would issue it. Everything here is simulated.
method: aerospace-accelerated
language: en

report:
  title: Accelerated reliability test report   # in place of "Test report"
  number: 14/2025
  date: 2025-04-28
  supersedes: {number: 12/2025, date: 2025-04-14, reason: The designation of the object was corrected}
  organisation:
    name: Example Test Centre (simulated data)
    address: 1 Example Street
    city: Example Town
    accreditation: XX.0000   # with it, a missing item gives the warning `incomplete`
  customer: {name: Example Instrument Works, address: "2 Example Street, Example Town"}
  object:
    name: Air data computer (simulated data)
    designation: ADC-4
    manufacturer: Example Instrument Works
    specification: Specification ADC 004-2023
  received: 2025-01-09
  sampling: The customer's representative took four units at random from one batch.
  programme: Reliability test programme and method ADC 004 TP
  location: The test centre's hall 2
  period: {start: 2025-01-13, end: 2025-03-28}
  conditions:
    - Air temperature outside the chambers from 19 to 24 °C.
    - Relative humidity outside the chambers from 45 to 60%.
  equipment:                 # a calibration that ends before the test does gives `calibration-expired`
    - {name: Vibration shaker, number: V-101, calibrated_until: 2025-09-30}
    - {name: Shock machine, number: S-12, calibrated_until: 2025-06-30}
    - {name: Climatic chamber, number: C-7, calibrated_until: 2025-11-15}
  deviations:                # `deviations: []` states that there were none
    - The second cycle was interrupted for 6 h by a power cut. That time is not counted.
  formula_checks:            # printed beside each formula marked †; `formula` is the symbol on its left side
    - {formula: K, by: Head of the calculation group (simulated record), date: 2025-01-10}
    - {formula: z_3, by: Head of the calculation group (simulated record), date: 2025-01-10}
    - {formula: v, by: Head of the calculation group (simulated record), date: 2025-01-10}
  photographs:
    - {file: laboratory/object.png, caption: A unit on the shaker (a drawing in place of a photograph)}
    - {file: laboratory/failure.png, of: failure, caption: A cracked solder joint (a drawing in place of a photograph)}
  appendices:                # Markdown, a picture or a table
    - {title: Inspection after the test, file: laboratory/inspection-en.md}
    - {title: Checks of the altitude channel, file: laboratory/checks-en.csv}
  abbreviations: {ADC: air data computer}
  sources: [ADC 004 TP. Air data computer ADC-4. Reliability test programme and method.]
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: agreed, position: Customer's representative}
    - {role: prepared, position: Reliability engineer}

# The test itself. example-en.yaml explains these keys.
mtbf: 1000 h
supplier_risk: 0.1
consumer_risk: 0.1
level_ratio: 2
samples: 4
cycles: 3
equivalent_time: 3000 h
life_limit: 6000 h
scheme: combined
groups: [[random_vibration, thermal], [shock], [humidity], [operation]]
service:
  flight_share: 0.8
  flights_per_year: 150
  assigned_life: 10 years
  covered_life: 5 years
  long_flights: 600
  short_flights: 150
  short_stops: 200
factors:
  random_vibration:
    modes:
      - {name: Cruise, share: 0.9, service_rms: 2, test_rms: 5, exponent: 4}
      - {name: Take-off and landing, share: 0.1, acceleration: 8}
  shock: {per_minute: 60}
  humidity: {per_year: 48 h}
  thermal:
    test_range: 120
    service_range: 60
    per_100_flights: 12
    per_storage_year: 3
    heating: 1.5 h
    cooling: 1.5 h
    running_acceleration: 2
  operation:
    test_temperature: 70
    modes:
      - {name: Temperate climate, share: 0.7, temperature: 35}
      - {name: Hot climate, share: 0.3, temperature: 50}
data:
  log: log-en.csv
