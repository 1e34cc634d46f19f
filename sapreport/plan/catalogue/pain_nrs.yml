name: Numerical pain rating scale (NRS)
citation: "Jensen MP. Hypnosis for Chronic Pain Management: Therapist Guide. Oxford University Press, 2011."
items:
  - {names: [1, 2, 3, 4], codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
scores:
  current: {label: Current pain intensity, items: [1], <<: &rating {range: [0, 10], better: lower}}
  least: {label: Least pain intensity, items: [2], <<: *rating}
  worst: {label: Worst pain intensity, items: [3], <<: *rating}
  average: {label: Average pain intensity, items: [4], <<: *rating}
