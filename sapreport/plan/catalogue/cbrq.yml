# The 13 behavioural items, numbered from 1. Forms differ in their order, so check the two lists.
name: Cognitive and Behavioural Responses to Symptoms Questionnaire (CBRQ), behavioural subscales
citation: Picariello F, Chilcot J, Chalder T, Herdman D, Moss-Morris R. Br J Health Psychol 2023;28:619-38.
items:
  - {names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13], codes: [0, 1, 2, 3, 4]}
scores:
  all_or_nothing: {label: All-or-nothing behaviour, items: [5, 6, 7, 8, 12], range: [0, 20], better: lower}
  avoidance: {label: Avoidance/resting behaviour, items: [1, 2, 3, 4, 9, 10, 11, 13], range: [0, 32], better: lower}
