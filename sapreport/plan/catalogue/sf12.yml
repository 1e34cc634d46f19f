# Version 1, with items and responses numbered as on the form. The weights of the physical and mental
# summaries are licensed, so a plan takes those from a file with `weights`.
name: SF-12 Health Survey, version 1
citation: Ware J, Kosinski M, Keller SD. Med Care 1996;34:220-33.
items:
  - {names: [1, 8, 12], codes: [1, 2, 3, 4, 5]}
  - {names: [2, 3], codes: [1, 2, 3]}
  - {names: [4, 5, 6, 7], codes: [1, 2]}
  - {names: [9, 10, 11], codes: [1, 2, 3, 4, 5, 6]}
scores:
  pain: {label: SF-12 bodily pain, items: [8], reverse: [8], range: [1, 5], better: higher}
