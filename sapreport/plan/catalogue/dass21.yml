# Items have the short form's own numbers: it is not the first half of the long one.
name: Depression Anxiety Stress Scales, 21 items (DASS-21)
citation: Henry JD, Crawford JR. Br J Clin Psychol 2005;44:227-39.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    codes: [0, 1, 2, 3]
scores:
  depression:
    label: DASS-21 depression
    items: [3, 5, 10, 13, 16, 17, 21]
    range: [0, 42]
    better: lower
    multiply: 2
    bands: {Normal: 0, Mild: 10, Moderate: 14, Severe: 21, Extremely severe: 28}
  anxiety:
    label: DASS-21 anxiety
    items: [2, 4, 7, 9, 15, 19, 20]
    range: [0, 42]
    better: lower
    multiply: 2
    bands: {Normal: 0, Mild: 8, Moderate: 10, Severe: 15, Extremely severe: 20}
  stress:
    label: DASS-21 stress
    items: [1, 6, 8, 11, 12, 14, 18]
    range: [0, 42]
    better: lower
    multiply: 2
    bands: {Normal: 0, Mild: 15, Moderate: 19, Severe: 26, Extremely severe: 34}
