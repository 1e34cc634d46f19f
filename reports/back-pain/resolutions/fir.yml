# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0009, visit: Baseline, variable: vas_average, found: 65, action: correct, value: 6.5,
     reason: Entered in millimetres, by: Trial custodian, raised: 2013-03-14, date: 2013-03-21}
