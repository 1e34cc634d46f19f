# Items 7 and 32 of the form are not scored, so the data need not hold them. The assignment of items
# to the five domains is not given here: a plan that has it makes the domains `parts` of the total.
name: UK Inflammatory Bowel Disease Questionnaire (UK-IBDQ)
citation: Cheung WY, Garratt AM, Russell IT, Williams JG. J Clin Epidemiol 2000;53:297-306.
items:
  - names: [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
            26, 27, 28, 29, 30, 31]
    codes: [1, 2, 3, 4]
reverse: [6, 21]
max_missing: 4
scores:
  total:
    label: UK-IBDQ
    items: [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
            26, 27, 28, 29, 30, 31]
    range: [30, 120]
    better: lower
