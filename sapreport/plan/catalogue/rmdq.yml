name: Roland-Morris Disability Questionnaire (RMDQ)
citation: Roland M, Morris R. Spine 1983;8:141-4.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
    codes: [0, 1]
    description: "not ticked, ticked"
scores:
  total:
    label: RMDQ
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
    range: [0, 24]
    better: lower
