# Every item is coded by frequency, so the four that are worded positively are reversed.
name: Center for Epidemiologic Studies Depression Scale (CES-D)
citation: Radloff LS. Appl Psychol Meas 1977;1:385-401.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
    codes: [0, 1, 2, 3]
reverse: [4, 8, 12, 16]
scores:
  total:
    label: CES-D
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
    range: [0, 60]
    better: lower
    bands: {Low: 0, High: 16}
