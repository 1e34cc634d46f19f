name: Perceived Criticism and Perceived Warmth scale (PCPW)
citation: Schlosser DA, Zinberg JL, Loewy RL, Casey-Cannon S, O'Brien MP, Bearden CE, et al. Schizophr Res 2010;118:69-75.
items:
  - {names: [c1, c2, c3, c4, w1, w2, w3], codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
scores:
  criticism: {label: PCPW perceived criticism, items: [c1, c2, c3, c4], combine: mean, range: [1, 10], better: lower}
  warmth: {label: PCPW perceived warmth, items: [w1, w2, w3], combine: mean, range: [1, 10], better: higher}
