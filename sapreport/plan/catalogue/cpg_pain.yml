# The three intensity ratings: current, worst and average pain.
name: Chronic Pain Grade (CPG), pain intensity subscale
citation: Von Korff M, Ormel J, Keefe FJ, Dworkin SF. Pain 1992;50:133-49.
items:
  - names: [1, 2, 3]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
scores:
  total:
    label: CPG pain intensity
    items: [1, 2, 3]
    range: [0, 100]
    better: lower
    combine: mean
    multiply: 10
  current:
    label: CPG current pain
    items: [1]
    range: [0, 10]
    better: lower
  worst:
    label: CPG worst pain
    items: [2]
    range: [0, 10]
    better: lower
  average:
    label: CPG average pain
    items: [3]
    range: [0, 10]
    better: lower
