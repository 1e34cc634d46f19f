name: Warwick-Edinburgh Mental Wellbeing Scale (WEMWBS)
citation: Taggart F, Stewart-Brown S, Parkinson J. WEMWBS User Guide, version 2. NHS Health Scotland, 2015.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
    codes: [1, 2, 3, 4, 5]
max_missing: 3
scores:
  total:
    label: WEMWBS
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
    range: [14, 70]
    better: higher
