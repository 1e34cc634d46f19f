# An item is a question's number and a substance's letter. Question 1 decides a skip and is not
# scored, question 5 is not asked of tobacco, and question 8 is not needed.
name: Alcohol, Smoking and Substance Involvement Screening Test (ASSIST)
citation: "Humeniuk R, Henry-Edwards S, Ali R, Poznyak V, Monteiro M. ASSIST: Manual for Use in Primary Care. World Health Organization, 2010."
items:
  - {names: [1a, 1b, 1c, 1d, 1e, 1f, 1g, 1h, 1i, 1j], codes: [0, 3], description: "no, yes"}
  - {names: [2a, 2b, 2c, 2d, 2e, 2f, 2g, 2h, 2i, 2j], codes: [0, 2, 3, 4, 6]}
  - {names: [3a, 3b, 3c, 3d, 3e, 3f, 3g, 3h, 3i, 3j], codes: [0, 3, 4, 5, 6]}
  - {names: [4a, 4b, 4c, 4d, 4e, 4f, 4g, 4h, 4i, 4j], codes: [0, 4, 5, 6, 7]}
  - {names: [5b, 5c, 5d, 5e, 5f, 5g, 5h, 5i, 5j], codes: [0, 5, 6, 7, 8]}
  - {names: [6a, 6b, 6c, 6d, 6e, 6f, 6g, 6h, 6i, 6j], codes: [0, 3, 6]}
  - {names: [7a, 7b, 7c, 7d, 7e, 7f, 7g, 7h, 7i, 7j], codes: [0, 3, 6]}
skips:
  - {when: q1a == 0, items: [2a, 3a, 4a, 6a, 7a]}
  - {when: q2a == 0, items: [3a, 4a]}
  - {when: q1b == 0, items: [2b, 3b, 4b, 5b, 6b, 7b]}
  - {when: q2b == 0, items: [3b, 4b, 5b]}
  - {when: q1c == 0, items: [2c, 3c, 4c, 5c, 6c, 7c]}
  - {when: q2c == 0, items: [3c, 4c, 5c]}
  - {when: q1d == 0, items: [2d, 3d, 4d, 5d, 6d, 7d]}
  - {when: q2d == 0, items: [3d, 4d, 5d]}
  - {when: q1e == 0, items: [2e, 3e, 4e, 5e, 6e, 7e]}
  - {when: q2e == 0, items: [3e, 4e, 5e]}
  - {when: q1f == 0, items: [2f, 3f, 4f, 5f, 6f, 7f]}
  - {when: q2f == 0, items: [3f, 4f, 5f]}
  - {when: q1g == 0, items: [2g, 3g, 4g, 5g, 6g, 7g]}
  - {when: q2g == 0, items: [3g, 4g, 5g]}
  - {when: q1h == 0, items: [2h, 3h, 4h, 5h, 6h, 7h]}
  - {when: q2h == 0, items: [3h, 4h, 5h]}
  - {when: q1i == 0, items: [2i, 3i, 4i, 5i, 6i, 7i]}
  - {when: q2i == 0, items: [3i, 4i, 5i]}
  - {when: q1j == 0, items: [2j, 3j, 4j, 5j, 6j, 7j]}
  - {when: q2j == 0, items: [3j, 4j, 5j]}
capped: true
scores:
  tobacco: {label: Tobacco, items: [2a, 3a, 4a, 6a, 7a], range: [0, 31], better: lower, bands: &risk {Lower risk: 0, Moderate risk: 4, High risk: 27}}
  alcohol: {label: Alcohol, items: [2b, 3b, 4b, 5b, 6b, 7b], range: [0, 39], better: lower, bands: {Lower risk: 0, Moderate risk: 11, High risk: 27}}
  cannabis: {label: Cannabis, items: [2c, 3c, 4c, 5c, 6c, 7c], <<: &drug {range: [0, 39], better: lower, bands: *risk}}
  cocaine: {label: Cocaine, items: [2d, 3d, 4d, 5d, 6d, 7d], <<: *drug}
  amphetamines: {label: Amphetamine-type stimulants, items: [2e, 3e, 4e, 5e, 6e, 7e], <<: *drug}
  inhalants: {label: Inhalants, items: [2f, 3f, 4f, 5f, 6f, 7f], <<: *drug}
  sedatives: {label: Sedatives, items: [2g, 3g, 4g, 5g, 6g, 7g], <<: *drug}
  hallucinogens: {label: Hallucinogens, items: [2h, 3h, 4h, 5h, 6h, 7h], <<: *drug}
  opioids: {label: Opioids, items: [2i, 3i, 4i, 5i, 6i, 7i], <<: *drug}
  other: {label: Other drugs, items: [2j, 3j, 4j, 5j, 6j, 7j], <<: *drug}
