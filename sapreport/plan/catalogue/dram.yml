# Items z1 to z23 are the Modified Zung Depression Index, and s1 to s13 the Modified Somatic
# Perception Questionnaire.
name: Distress and Risk Assessment Method (DRAM)
citation: Main CJ, Wood PLR, Hollis S, Spanswick CC, Waddell G. Spine 1992;17:42-52.
items:
  - names: [z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15, z16, z17, z18, z19,
            z20, z21, z22, z23, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13]
    codes: [0, 1, 2, 3]
reverse: [z2, z6, z7, z12, z14, z16, z18, z20, z21, z23]
scores:
  mzdi:
    label: MZDI
    items: [z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15, z16, z17, z18, z19,
            z20, z21, z22, z23]
    range: [0, 69]
    better: lower
  mspq:
    label: MSPQ
    items: [s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13]
    range: [0, 39]
    better: lower
  type:
    label: DRAM type
    items: [z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15, z16, z17, z18, z19,
            z20, z21, z22, z23, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13]
    cases:
      Normal: mzdi < 17
      At risk: mzdi >= 17 and mzdi <= 33 and mspq < 12
      Distressed-depressive: mzdi > 33
      Distressed-somatic: mzdi >= 17 and mzdi <= 33 and mspq >= 12
