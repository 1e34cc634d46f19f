# The bands are those of Beck, Steer and Carbin (Clin Psychol Rev 1988;8:77-100), not the BDI-II's.
name: Beck Depression Inventory (BDI)
citation: Beck AT, Ward CH, Mendelson M, Mock J, Erbaugh J. Arch Gen Psychiatry 1961;4:561-71.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    codes: [0, 1, 2, 3]
scores:
  total:
    label: BDI
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    range: [0, 63]
    better: lower
    bands: {None or minimal: 0, Mild to moderate: 10, Moderate to severe: 19, Severe: 30}
