# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0002, visit: 3, variable: returned, found: 2001-01-15, action: missing,
     problem: breaks the rule that returned > randomised.,
     reason: The form is undated; its answers stand, by: Trial custodian, raised: 2013-03-05, date: 2013-03-12}
  - {participant: SIMULATED-0004, visit: 6, variable: inpatient_nights, found: 45, action: confirm,
     reason: A long stay after spinal surgery, by: Trial custodian, raised: 2013-03-05, date: 2013-03-12}
