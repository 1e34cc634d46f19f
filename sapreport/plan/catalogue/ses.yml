# The form's item numbers are not given here. A plan says which columns hold each subscale's items,
# under its questionnaire's `items`.
name: Pain Experience Scale (Schmerzempfindungsskala, SES)
citation: Geissner E. Rehabilitation (Stuttg) 1995;34:XXXV-XLIII.
items:
  - names: [a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, s1, s2, s3, s4, s5, s6,
            s7, s8, s9, s10]
    codes: [1, 2, 3, 4]
scores:
  affective:
    label: SES affective
    items: [a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14]
    range: [14, 56]
    better: lower
  sensory:
    label: SES sensory
    items: [s1, s2, s3, s4, s5, s6, s7, s8, s9, s10]
    range: [10, 40]
    better: lower
