# The yearly residual-life report on a unit's control and instrumentation, after GOST R 58341.13-2022.
# All the data of this example are simulated.
method: residual-life
language: en

observed_until: 2025-12-31   # the last day observed
extension: 15 years          # the service sought from then on
margin: 1                    # the residual life must reach extension × margin (6.1.2)
significance: 0.05           # the level of the tests of the flow
gamma: 90                    # the percentage of the gamma-percent life
# sigma: 1 year              # the kernel parameter, up to 3 years; without it, it is found by iteration
# unit_service_until: 2040-12-31   # for the list of 5.2.19; without it, the end of the extension

data:
  groups: groups-en.csv              # one row for each group of like elements
  failures: failures-en.csv          # by date, or counted by year, from commissioning on
  checks: checks-en.csv              # optional: readings of the monitored parameters (table 1)
  obsolescence: obsolescence-en.csv  # optional: the list of appendix A
  sizes: sizes-en.csv                # optional: groups whose number of elements has changed

# Remove this section if there is no list of appendix A.
obsolescence:
  weights: {significance: 5, demand: 2, stock: 3}   # of the three factors of a priority (A.5.7)
  safety_components: 5200    # components important to safety, for the share of obsolete ones (A.8)
  reviewed: 14               # systems or components reviewed in the year
  programme:                 # optional: the yearly programme (A.6). Its measures and their dates come from the list
    grounds: Clause 5.2.8 of GOST R 58341.13-2022.
    aim: To keep spares or replacements for all obsolete elements until the end of the unit's service.
    measures_taken: The signal converters were replaced with an equivalent type.
    effectiveness: One incident came from the lack of a power supply module. No other item was unavailable.
    attributes:              # the nine of table A.1
      scope: The elements of safety classes 2 and 3, and their spares.
      prevention: Last batches are bought before production ends.
      detection: Suppliers are asked each year whether they still make each item.
      monitoring: Stocks and demand are reviewed each quarter.
      mitigation: Equivalent replacement, reverse engineering, and parts from retired units.
      acceptance_criteria: The stock covers the demand until the item is replaced.
      corrective_measures: An item that fails this criterion gets priority 1.
      experience: The list is exchanged with the operator's other plants.
      quality: The programme is audited under the plant's quality assurance programme.

# The items of 5.2.18 that only the operator can write. Each is a paragraph or a list of them.
life_management:
  grounds: The assigned lives and the limits of the monitored parameters are those of the unit's life management programme.
  measures_taken: All monitored parameters were measured during the September outage. The cabinets' air filters were replaced.
  measures_effect: The temperature in the cabinets fell by 4 °C. The ripple of the power supply modules is still rising.
  unforeseen_factors: None were found.
  measures_proposed: None were needed.
  lives_shortened: No service life was shortened.
  lives_extended: No service life was extended in the year.

report:
  number: 4/2026
  date: 2026-03-02
  organisation: {name: Example Nuclear Power Plant}
  object:
    name: Control and instrumentation of unit 1 (simulated data)
    designation: I&C-1
    manufacturer: Example Works
    specification: the specifications of the elements
  programme: Life management programme of unit 1
  recommendations:
    - Replace the power supply modules with an equivalent type before the extension begins.
  signatures:
    - {role: approved, position: Chief engineer}
    - {role: agreed, position: Head of the instrumentation department}
    - {role: prepared, position: Reliability engineer}
