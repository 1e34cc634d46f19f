# The form is for those who have used cannabis, so it ends at "never" to item 1.
name: Cannabis Use Disorders Identification Test, Revised (CUDIT-R)
citation: Bonn-Miller MO, Heinz AJ, Smith EV, Bruno R, Adamson S. Cannabis Cannabinoid Res 2016;1:252-61.
items:
  - {names: [1, 2, 3, 4, 5, 6, 7], codes: [0, 1, 2, 3, 4]}
  - {names: [8], codes: [0, 2, 4]}
skips:
  - {when: q1 == 0, items: [2, 3, 4, 5, 6, 7, 8]}
scores:
  total: {label: CUDIT-R, items: [1, 2, 3, 4, 5, 6, 7, 8], range: [0, 32], better: lower}
  frequency: {label: Frequency of cannabis use, items: [1], range: [0, 4], better: lower}
