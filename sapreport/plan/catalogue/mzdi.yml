name: Modified Zung Depression Index (MZDI)
citation: Main CJ, Wood PLR, Hollis S, Spanswick CC, Waddell G. Spine 1992;17:42-52.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23]
    codes: [0, 1, 2, 3]
reverse: [2, 6, 7, 12, 14, 16, 18, 20, 21, 23]
scores:
  total:
    label: MZDI
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23]
    range: [0, 69]
    better: lower
