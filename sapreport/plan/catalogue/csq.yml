# The form's item numbers are not given here. A plan says which columns hold each subscale's items,
# under its questionnaire's `items`.
name: Coping Strategies Questionnaire (CSQ)
citation: Rosenstiel AK, Keefe FJ. Pain 1983;17:33-44.
items:
  - names: [cat1, cat2, cat3, cat4, cat5, cat6, css1, css2, css3, css4, css5, css6]
    codes: [0, 1, 2, 3, 4, 5, 6]
scores:
  catastrophising:
    label: CSQ catastrophising
    items: [cat1, cat2, cat3, cat4, cat5, cat6]
    range: [0, 36]
    better: lower
  coping:
    label: CSQ coping self-statements
    items: [css1, css2, css3, css4, css5, css6]
    range: [0, 36]
    better: higher
