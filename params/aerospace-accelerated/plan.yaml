# A test plan for a probability of no failure, on a shaker that cannot give random vibration.
# The spectra, levels and equivalents are made up. With no `data`, the report has no verdict.
method: aerospace-accelerated
language: en

probability: 0.99       # of no failure in one mission
mission_time: 4 h
supplier_risk: 0.2
consumer_risk: 0.1
level_ratio: 2.5        # the chance of failure at the reject level over that at the accept level
equipment: subsystem
samples: 3
cycles: 3
life_limit: 2000 h
scheme: sequential

service: {flight_share: 0.85, flights_per_year: 120, assigned_life: 12 years, covered_life: 2 years,
          long_flights: 180, short_flights: 60, short_stops: 80}

# Frequencies and bandwidths in Hz, spectral densities in g²/Hz, amplitudes in g.
factors:
  swept_sine:
    conversion: 1.4     # k in a = k·√(density × bandwidth)
    modes:
      - name: Level flight
        share: 0.85
        spectrum:
          - {frequency: 15, density: 0.010, bandwidth: 3}
          - {frequency: 40, density: 0.020, bandwidth: 6}
          - {frequency: 80, density: 0.016, bandwidth: 10}
          - {frequency: 200, density: 0.010, bandwidth: 20}
          - {frequency: 450, density: 0.004, bandwidth: 35}
        bands:
          - {low: 10, high: 100, test_amplitude: 2.5, quality: 7, exponent: 6}
          - {low: 100, high: 500, test_amplitude: 3, quality: 12, exponent: 6}
      - name: Hover
        share: 0.15
        spectrum:
          - {frequency: 15, density: 0.030, bandwidth: 3}
          - {frequency: 60, density: 0.040, bandwidth: 8}
          - {frequency: 300, density: 0.015, bandwidth: 25}
        bands:
          - {low: 10, high: 100, test_amplitude: 3, quality: 7, exponent: 6}
          - {low: 100, high: 500, test_amplitude: 3.5, quality: 12, exponent: 6}
  fixed_sine:           # the rotor's frequencies
    conversion: 1.4
    modes:
      - name: All flight
        share: 1
        tones:
          - {frequency: 17, density: 0.25, bandwidth: 1, test_amplitude: 2, exponent: 6}
          - {frequency: 34, density: 0.12, bandwidth: 2, test_amplitude: 2, exponent: 6}
  shock: {per_minute: 50}
  humidity: {per_year: 40 h}
  thermal: {test_range: 130, service_range: 70, per_100_flights: 10, per_storage_year: 4, heating: 1 h, cooling: 1 h,
            heating_rate: 2 /h, chambers: 1, running_acceleration: 2.5}
  operation: {acceleration: 6}   # the weakest component's failure rate in the test over that in service

report:
  number: 3/2025
  date: 2025-02-10
  organisation:
    name: Example Test Centre (simulated data)
  object:
    name: Helicopter fuel gauge (simulated data)
    designation: FG-2
    manufacturer: Example Instrument Works
    specification: Specification FG 002-2024
  programme: Reliability test programme and method FG 002 TP
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: prepared, position: Reliability engineer}
