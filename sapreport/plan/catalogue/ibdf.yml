name: IBD Fatigue scale (IBD-F), section I
citation: Czuber-Dochan W, Norton C, Bassett P, Berliner S, Bredin F, Darvell M, et al. J Crohns Colitis 2014;8:1398-406.
items:
  - {names: [now, high, low, average], codes: [0, 1, 2, 3, 4]}
scores:
  total: {label: IBD-Fatigue score, items: [now, high, low, average], range: [0, 16], better: lower}
