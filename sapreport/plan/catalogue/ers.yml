# Forms differ in the order of their items and the direction of their codes, so check `reverse`.
name: Empowerment Scale (ERS)
citation: Rogers ES, Chamberlin J, Ellison ML, Crean T. Psychiatr Serv 1997;48:1042-7.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 26, 27, 28]
    codes: [1, 2, 3, 4]
reverse: [10, 11, 12, 13, 14, 15, 16, 17, 18, 28]
scores:
  total:
    label: ERS
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 26, 27, 28]
    range: [28, 112]
    better: higher
