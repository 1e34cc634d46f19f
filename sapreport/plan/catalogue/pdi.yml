name: Pain Disability Index (PDI)
citation: Tait RC, Chibnall JT, Krause S. Pain 1990;40:171-82.
items:
  - names: [1, 2, 3, 4, 5, 6, 7]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
scores:
  total:
    label: PDI
    items: [1, 2, 3, 4, 5, 6, 7]
    range: [0, 70]
    better: lower
