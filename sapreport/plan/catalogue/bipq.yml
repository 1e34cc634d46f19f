name: Brief Illness Perception Questionnaire (BIPQ)
citation: Broadbent E, Petrie KJ, Main J, Weinman J. J Psychosom Res 2006;60:631-7.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
reverse: [3, 4, 7]
scores:
  total:
    label: Illness perceptions
    items: [1, 2, 3, 4, 5, 6, 7, 8]
    range: [0, 80]
    better: lower
