name: Positive and Negative Syndrome Scale (PANSS)
citation: Kay SR, Fiszbein A, Opler LA. Schizophr Bull 1987;13:261-76.
items:
  - names: &all [p1, p2, p3, p4, p5, p6, p7, n1, n2, n3, n4, n5, n6, n7, g1, g2, g3, g4, g5, g6,
                 g7, g8, g9, g10, g11, g12, g13, g14, g15, g16]
    codes: [1, 2, 3, 4, 5, 6, 7]
scores:
  total: {label: PANSS total, items: *all, parts: [positive, negative, general], range: [30, 210], better: lower}
  positive: {label: PANSS positive, items: [p1, p2, p3, p4, p5, p6, p7], range: [7, 49], better: lower}
  negative: {label: PANSS negative, items: [n1, n2, n3, n4, n5, n6, n7], range: [7, 49], better: lower}
  general:
    label: PANSS general
    items: [g1, g2, g3, g4, g5, g6, g7, g8, g9, g10, g11, g12, g13, g14, g15, g16]
    range: [16, 112]
    better: lower
