# The skips are those of the interview version.
name: Alcohol Use Disorders Identification Test (AUDIT)
citation: "Babor TF, Higgins-Biddle JC, Saunders JB, Monteiro MG. AUDIT: Guidelines for Use in Primary Care, 2nd edn. World Health Organization, 2001."
items:
  - {names: [1, 2, 3, 4, 5, 6, 7, 8], codes: [0, 1, 2, 3, 4]}
  - {names: [9, 10], codes: [0, 2, 4]}
skips:
  - {when: q1 == 0, items: [2, 3, 4, 5, 6, 7, 8]}
  - {when: q2 == 0 and q3 == 0, items: [4, 5, 6, 7, 8]}
scores:
  total: {label: AUDIT, items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], range: [0, 40], better: lower}
