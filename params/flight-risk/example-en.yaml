# Flight safety level and acceptable risk of helicopter operations, by GOST R 56495-2015.
# The operator, the flights and the limits are simulated. Put in your own.
method: flight-risk
language: en

report:                         # while a required item is missing, the report is a draft
  number: FS-06/2025
  date: 2025-07-03
  organisation: {name: Example Helicopter Operator (simulated data), address: "1 Example Road, Example City"}
  object:
    name: Medium utility helicopters
    designation: EX-8
    manufacturer: Example Helicopter Works
    specification: EX-8 flight manual
  programme: Flight data monitoring programme FDM-2025
  period: {start: 2025-06-01, end: 2025-06-30}
  recommendations:
    - Inspect the oil cooler of helicopter H-4.
    - Review the traffic procedures on the mountain routes with the crews.
  signatures:                   # add `name:` to print a name beside the line
    - {role: approved, position: Accountable manager}
    - {role: agreed, position: Head of flight operations}
    - {role: prepared, position: Flight safety engineer}

target_probability: 5e-6        # P*: 0.5 fatal accidents in 100,000 h (4.6), over one hour
threat_scale: 10                # f*: the threat coefficient at the normal state (5.6)
required_confidence: 0.95       # K: the admissible error is (1 − K)·|normal|, unless a cause gives its own
forecast: [30 s, 60 s]          # how far ahead to extrapolate the trends; remove the line for no forecast

# A cause's key is a column of the states. `normal` is the last state of normal operation, and at `critical`
# the probability of catastrophe is 0.5. `error` is the error of measurement. `name` and `unit` are only printed.
factors:
  separation:
    name: Loss of separation
    rule: best                  # one kept interval is enough. By default the worst cause decides
    causes:
      lateral_m: {name: Lateral interval, unit: m, normal: 5000, critical: 1250, error: 100}
      vertical_m: {name: Vertical interval, unit: m, normal: 300, critical: 75, error: 15}
  engine:
    name: Engine overheating
    causes:                     # give `admissible_error` unless the critical state lies between zero and the normal one
      oil_c: {name: Oil temperature, unit: °C, normal: 110, critical: 150, error: 1, admissible_error: 2}
  rotor:
    name: Rotor speed
    causes:                     # with `column`, two causes bound one parameter from both sides
      low:
        {name: Low speed, column: rotor_pct, unit: "%", normal: 92, critical: 80, error: 0.3, admissible_error: 0.6}
      high:
        {name: High speed, column: rotor_pct, unit: "%", normal: 98, critical: 110, error: 0.3, admissible_error: 0.6}
  weather:
    name: Weather
    causes:                     # with no limits, the cells are words: `normal`, or a situation from the list below
      icing: {name: Icing}

# The standard gives special situations no threat coefficients. These are the operator's own.
situations: {catastrophic: 0, emergency: 2.5, complex: 5, complicated: 7.5}

data:                           # CSV or a workbook; without `data` the report gives the acceptable levels only
  flights: flights-en.csv
  states: states-en.csv
