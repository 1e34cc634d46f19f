# The 13 scored symptoms, numbered in order.
name: Modified Somatic Perception Questionnaire (MSPQ)
citation: Main CJ. J Psychosom Res 1983;27:503-14.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]
    codes: [0, 1, 2, 3]
scores:
  total:
    label: MSPQ
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]
    range: [0, 39]
    better: lower
