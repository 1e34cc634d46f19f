# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0001, variable: later.3.visit, found: wk8, action: missing,
     problem: is also in row 2 for this participant.,
     reason: The interview was entered twice, by: Trial custodian, raised: 2013-04-08, date: 2013-04-15}
