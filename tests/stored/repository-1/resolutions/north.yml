format: 1
resolutions:
  - {participant: 2, visit: 0, variable: pain, found: 60, action: correct, value: 6,
     reason: Entered out of 100, by: Trial custodian, raised: 2024-01-08, date: 2024-01-15}
