# Simulated answers to the errors that make_data.py plants.
format: 1
resolutions:
  - {participant: SIMULATED-0006, variable: height, found: 1.72, action: correct, value: 172,
     reason: Entered in metres, by: Repository statistician, raised: 2013-03-07, date: 2013-03-07}
