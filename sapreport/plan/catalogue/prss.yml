name: Pain-Related Self Statements scale (PRSS)
citation: Flor H, Behle DJ, Birbaumer N. Behav Res Ther 1993;31:63-73.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18]
    codes: [0, 1, 2, 3, 4, 5]
scores:
  catastrophising:
    label: PRSS catastrophising
    items: [2, 4, 6, 8, 10, 12, 14, 16, 18]
    range: [0, 45]
    better: lower
  coping:
    label: PRSS coping
    items: [1, 3, 5, 7, 9, 11, 13, 15, 17]
    range: [0, 45]
    better: higher
