name: Psychotic Symptom Rating Scales (PSYRATS)
citation: Haddock G, McCarron J, Tarrier N, Faragher EB. Psychol Med 1999;29:879-89.
items:
  - {names: [h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11, d1, d2, d3, d4, d5, d6], codes: [0, 1, 2, 3, 4]}
scores:
  hallucinations: {label: PSYRATS hallucinations, items: [h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11], range: [0, 44], better: lower}
  delusions: {label: PSYRATS delusions, items: [d1, d2, d3, d4, d5, d6], range: [0, 24], better: lower}
