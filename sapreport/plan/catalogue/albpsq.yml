# The 21 scored items, numbered in order, each as it is scored: higher is always worse.
name: Acute Low Back Pain Screening Questionnaire (ALBPSQ)
citation: Linton SJ, Halldén K. Clin J Pain 1998;14:209-15.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
scores:
  total:
    label: ALBPSQ
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    range: [0, 210]
    better: lower
