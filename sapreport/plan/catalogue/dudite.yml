# Readiness items 6 and 7 are not scored, so the data need not hold them. The scores describe
# attitudes to a drug, and have no direction of benefit.
name: Drug Use Disorders Identification Test, Extended (DUDIT-E)
citation: Berman AH, Palmstierna T, Källmén H, Bergman H. J Subst Abuse Treat 2007;32:357-69.
items:
  - {names: &positive [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16, p17], codes: [0, 1, 2, 3, 4]}
  - {names: &negative [n1, n2, n3, n4, n5, n6, n7, n8, n9, n10, n11, n12, n13, n14, n15, n16, n17], codes: [0, 1, 2, 3, 4]}
  - {names: &readiness [r1, r2, r3, r4, r5, r8, r9, r10], codes: [0, 1, 2]}
reverse: [r1, r9]
scores:
  positive: {label: DUDIT-E positive aspects, items: *positive, range: [0, 68]}
  negative: {label: DUDIT-E negative aspects, items: *negative, range: [0, 68]}
  readiness: {label: DUDIT-E treatment readiness, items: *readiness, range: [0, 16]}
