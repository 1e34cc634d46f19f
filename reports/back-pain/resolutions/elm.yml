# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0007, variable: randomised, found: 31.02.2004, action: correct, value: 31.03.2004,
     reason: Checked against the randomisation list, by: Trial custodian, raised: 2013-03-11, date: 2013-04-02}
