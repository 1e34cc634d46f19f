name: Calgary Depression Scale for Schizophrenia (CDSS)
citation: Addington D, Addington J, Maticka-Tyndale E. Br J Psychiatry 1993;163(S22):39-44.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9]
    codes: [0, 1, 2, 3]
scores:
  total:
    label: CDSS
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9]
    range: [0, 27]
    better: lower
