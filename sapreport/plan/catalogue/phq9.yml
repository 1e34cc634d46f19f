name: Patient Health Questionnaire, 9 items (PHQ-9)
citation: Kroenke K, Spitzer RL, Williams JBW. J Gen Intern Med 2001;16:606-13.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9]
    codes: [0, 1, 2, 3]
scores:
  total:
    label: PHQ-9
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9]
    range: [0, 27]
    better: lower
    bands: {None or minimal: 0, Mild: 5, Moderate: 10, Moderately severe: 15, Severe: 20}
