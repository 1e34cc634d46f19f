name: Questionnaire about the Process of Recovery, 15 items (QPR)
citation: Law H, Neil ST, Dunn G, Morrison AP. Schizophr Res 2014;156:184-9.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    codes: [0, 1, 2, 3, 4]
scores:
  total:
    label: QPR
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    range: [0, 60]
    better: higher
