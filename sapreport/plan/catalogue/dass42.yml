name: Depression Anxiety Stress Scales, 42 items (DASS-42)
citation: Lovibond PF, Lovibond SH. Behav Res Ther 1995;33:335-43.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42]
    codes: [0, 1, 2, 3]
scores:
  depression:
    label: DASS-42 depression
    items: [3, 5, 10, 13, 16, 17, 21, 24, 26, 31, 34, 37, 38, 42]
    range: [0, 42]
    better: lower
    bands: {Normal: 0, Mild: 10, Moderate: 14, Severe: 21, Extremely severe: 28}
  anxiety:
    label: DASS-42 anxiety
    items: [2, 4, 7, 9, 15, 19, 20, 23, 25, 28, 30, 36, 40, 41]
    range: [0, 42]
    better: lower
    bands: {Normal: 0, Mild: 8, Moderate: 10, Severe: 15, Extremely severe: 20}
  stress:
    label: DASS-42 stress
    items: [1, 6, 8, 11, 12, 14, 18, 22, 27, 29, 32, 33, 35, 39]
    range: [0, 42]
    better: lower
    bands: {Normal: 0, Mild: 15, Moderate: 19, Severe: 26, Extremely severe: 34}
