# Items that are in neither subscale are left out, so the data need not hold them.
name: Fear-Avoidance Beliefs Questionnaire (FABQ)
citation: Waddell G, Newton M, Henderson I, Somerville D, Main CJ. Pain 1993;52:157-68.
items:
  - names: [2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 15]
    codes: [0, 1, 2, 3, 4, 5, 6]
scores:
  physical:
    label: FABQ physical activity
    items: [2, 3, 4, 5]
    range: [0, 24]
    better: lower
  work:
    label: FABQ work
    items: [6, 7, 9, 10, 11, 12, 15]
    range: [0, 42]
    better: lower
