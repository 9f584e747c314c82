# Confirms the MTBF of three types of protection relay from shipment and claim records.
# The records beside this file are simulated. Put your own in their place.
method: relay-mtbf
language: en

# The test plan.
mtbf: 100000 h          # the value to confirm, which is the reject level
supplier_risk: 0.1      # the chance of rejecting a type that is at the accept level
consumer_risk: 0.1      # the chance of accepting a type that is at the reject level
failure_limit: 15       # this many failures reject a type; or give level_ratio: 2 instead
hours_per_month: 720    # 730.5 if left out

# Operating time is counted to 00:00 of this date, and later rows are left out.
# For a monthly report: relia report example-en.yaml --set end_date=2025-01-31
end_date: 2024-12-31

data:
  units: units-en.csv     # serial, type, shipped; if known: commissioned, retired, site
  claims: claims-en.csv   # serial, date, accepted; if known: returned, cause, type

# average: every unit starts after the mean delay of its type.
# recorded: a unit starts on its own commissioning date, where it has one.
commissioning: average

# Each type has three mean delays. One that is not given here is estimated from the type's records.
#   commissioning_delay  from shipment to commissioning, for units with no claim
#   claimed_delay        the same, for units with a claim
#   repair_time          from a claim to the unit's return
types:
  RP-300: {claimed_delay: 5 months, repair_time: 2 months}   # too few claims to go by

# For a type with no delay of its own and no records to estimate it from, such as a new one.
# fallback: {commissioning_delay: 5 months, claimed_delay: 5 months, repair_time: 2 months}

report:
  number: 4/2025
  date: 2025-01-20
  organisation:
    name: Example Test Centre (simulated data)
  object:
    name: Digital protection relays (simulated data)
    designation: RP-100, RP-200, RP-300
    manufacturer: Example Relay Works
    specification: Specification RP 001-2017
  programme: Reliability test programme RP 001 PM
  recommendations:
    - Review the design of the RP-200 and test it again once it has been changed.
    - Ask every customer to return the commissioning notice.
  signatures:
    - {role: approved, position: Head of the test centre}
    - {role: agreed, position: Chief designer}
    - {role: prepared, position: Reliability engineer}
