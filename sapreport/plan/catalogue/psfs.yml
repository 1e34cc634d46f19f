# Each participant names up to five activities, so a blank need not be a missing answer.
name: Patient Specific Functional Scale (PSFS)
citation: Stratford P, Gill C, Westaway M, Binkley J. Physiother Can 1995;47:258-63.
items:
  - names: [1, 2, 3, 4, 5]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
max_missing: 100%
scores:
  total:
    label: PSFS
    items: [1, 2, 3, 4, 5]
    range: [0, 10]
    better: higher
    combine: mean
