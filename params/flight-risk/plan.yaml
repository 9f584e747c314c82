# Acceptable levels alone, before any flight is assessed. With λ = 75/300 = 0.25 this gives
# table 1 of GOST R 56495-2015. The operator is simulated.
method: flight-risk
language: en

report:
  number: FS-01/2025
  date: 2025-01-15
  organisation: {name: Example Helicopter Operator (simulated data)}
  object:
    name: Medium utility helicopters
    designation: EX-8
    manufacturer: Example Helicopter Works
    specification: EX-8 flight manual
  programme: Flight data monitoring programme FDM-2025

target_probability: 5e-6
threat_scale: 10
required_confidence: 0.95

factors:
  separation:
    name: Loss of separation
    causes:
      vertical_m: {name: Vertical interval, unit: m, normal: 300, critical: 75}
