# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0003, variable: age, found: 470, action: correct, value: 47,
     reason: A keying error; checked against the form, by: Trial custodian, raised: 2013-03-04, date: 2013-03-18}
  - {participant: SIMULATED-0005, visit: 3, variable: rmdq_7, found: 11, action: correct, value: 1,
     reason: The key was pressed twice, by: Trial custodian, raised: 2013-03-04, date: 2013-03-18}
  - {participant: SIMULATED-0008, variable: sex, found: 3, action: missing,
     reason: The form cannot be found, by: Trial custodian, raised: 2013-03-04, date: 2013-03-25}
