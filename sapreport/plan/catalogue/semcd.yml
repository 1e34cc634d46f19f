name: Self-Efficacy for Managing Chronic Disease scale, 6 items (SEMCD)
citation: Lorig KR, Sobel DS, Ritter PL, Laurent D, Hobbs M. Eff Clin Pract 2001;4:256-62.
items:
  - names: [1, 2, 3, 4, 5, 6]
    codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
max_missing: 2
scores:
  total:
    label: Self-efficacy
    items: [1, 2, 3, 4, 5, 6]
    range: [1, 10]
    better: higher
    combine: mean
