# The total as a percentage of the most that the sections answered could score.
name: Oswestry Disability Index (ODI)
citation: Fairbank JC, Couper J, Davies JB, O'Brien JP. Physiotherapy 1980;66:271-3.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    codes: [0, 1, 2, 3, 4, 5]
max_missing: 100%
scores:
  total:
    label: ODI
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    range: [0, 100]
    better: lower
    combine: mean
    multiply: 20
