name: Internalised Stigma of Mental Illness inventory (ISMI)
citation: Ritsher JB, Otilingam PG, Grajales M. Psychiatry Res 2003;121:31-49.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 26, 27, 28, 29]
    codes: [1, 2, 3, 4]
reverse: [7, 14, 24, 26, 27]
max_missing: 100%
scores:
  total:
    label: ISMI
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 26, 27, 28, 29]
    range: [1, 4]
    better: lower
    combine: mean
