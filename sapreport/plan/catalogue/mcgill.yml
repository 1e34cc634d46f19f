# The 15 descriptors. The form's visual analogue scale needs no scoring: a plan reads it as a
# number.
name: Short-form McGill Pain Questionnaire
citation: Melzack R. Pain 1987;30:191-7.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    codes: [0, 1, 2, 3]
scores:
  total:
    label: McGill total
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    range: [0, 45]
    better: lower
  sensory:
    label: McGill sensory
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
    range: [0, 33]
    better: lower
  affective:
    label: McGill affective
    items: [12, 13, 14, 15]
    range: [0, 12]
    better: lower
