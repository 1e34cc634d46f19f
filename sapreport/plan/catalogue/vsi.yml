name: Visceral Sensitivity Index (VSI)
citation: Labus JS, Bolus R, Chang L, Wiklund I, Naesdal J, Mayer EA, et al. Aliment Pharmacol Ther 2004;20:89-97.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    codes: [1, 2, 3, 4, 5, 6]
    values: [5, 4, 3, 2, 1, 0]
    description: from strong agreement to strong disagreement
scores:
  total:
    label: Visceral Sensitivity Index
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    range: [0, 75]
    better: lower
