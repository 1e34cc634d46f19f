name: Troublesomeness of pain
citation: Parsons S, Carnes D, Pincus T, Foster N, Breen A, Vogel S, et al. BMC Musculoskelet Disord 2006;7:34.
items:
  - names: [1]
    codes: [1, 2, 3, 4, 5, 6]
scores:
  total:
    label: Troublesomeness
    items: [1]
    range: [1, 6]
    better: lower
