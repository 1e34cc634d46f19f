# The five distracting statements are not scored, so the data need not hold them.
name: Back Beliefs Questionnaire (BBQ)
citation: Symonds TL, Burton AK, Tillotson KM, Main CJ. Occup Med 1996;46:25-32.
items:
  - names: [1, 2, 3, 6, 8, 10, 12, 13, 14]
    codes: [1, 2, 3, 4, 5]
reverse: [1, 2, 3, 6, 8, 10, 12, 13, 14]
scores:
  total:
    label: BBQ
    items: [1, 2, 3, 6, 8, 10, 12, 13, 14]
    range: [9, 45]
    better: higher
