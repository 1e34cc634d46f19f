name: Tampa Scale for Kinesiophobia (TSK)
citation: Vlaeyen JWS, Kole-Snijders AMJ, Boeren RGB, van Eek H. Pain 1995;62:363-72.
items:
  - names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]
    codes: [1, 2, 3, 4]
reverse: [4, 8, 12, 16]
scores:
  total:
    label: TSK
    items: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]
    range: [17, 68]
    better: lower
