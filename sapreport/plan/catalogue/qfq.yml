# Items 1 and 2 are in no subscale, so the data need not hold them.
name: Quantitative Feedback Questionnaire (QFQ)
items:
  - {names: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22], codes: [1, 2, 3, 4, 5, 6, 7]}
reverse: [8, 12, 13, 14, 17, 19, 22]
scores:
  ease: {label: Ease of use, items: [7, 8, 11, 12], <<: &scale {combine: mean, range: [1, 7], better: lower}}
  fit: {label: Fit in daily life, items: [3, 5, 6, 9, 10, 21], <<: *scale}
  acceptability: {label: Acceptability, items: [4, 15, 16, 17, 20, 22], <<: *scale}
  helpfulness: {label: Perceived helpfulness, items: [13, 14, 18, 19], <<: *scale}
