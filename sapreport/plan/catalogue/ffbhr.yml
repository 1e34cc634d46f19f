name: Hannover Functional Ability Questionnaire (FFbHR)
citation: Kohlmann T, Raspe H. Rehabilitation (Stuttg) 1996;35:I-VIII.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
    codes: [0, 1, 2]
    description: "unable, with difficulty, able"
scores:
  total:
    label: FFbHR
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
    range: [0, 100]
    better: higher
    combine: mean
    multiply: 50
