name: Vaizey incontinence score
citation: Vaizey CJ, Carapeti E, Cahill JA, Kamm MA. Gut 1999;44:77-80.
items:
  - {names: [solid, liquid, gas, lifestyle], codes: [0, 1, 2, 3, 4]}
  - {names: [pad, medicine], codes: [0, 2], description: "no, yes"}
  - {names: [hold], codes: [0, 4], description: "able, unable"}
capped: true
scores:
  total:
    label: Vaizey incontinence score
    items: [solid, liquid, gas, lifestyle, pad, medicine, hold]
    range: [0, 24]
    better: lower
