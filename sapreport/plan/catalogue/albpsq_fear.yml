# The items are named by their subjects, since their numbers on the form are not given here.
name: Acute Low Back Pain Screening Questionnaire (ALBPSQ), fear-avoidance items
citation: Linton SJ, Halldén K. Clin J Pain 1998;14:209-15.
items:
  - names: [activity, increase, work]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
scores:
  total:
    label: ALBPSQ fear-avoidance
    items: [activity, increase, work]
    range: [0, 30]
    better: lower
