# Items are numbered 1 to 10 in form order: 3 is the change in symptoms, and 10 the visual analogue scale.
name: IBD-Control questionnaire
citation: Bodger K, Ormerod C, Shackcloth D, Harrison M. Gut 2014;63:1092-102.
items:
  - {names: [1, 2, 4, 5, 6, 7, 8, 9], codes: [0, 1, 2], description: "least favourable, not sure, most favourable"}
  - {names: [3], codes: [0, 1, 2], description: "worse, no change, better"}
  - names: [10]
    codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23,
            24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45,
            46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67,
            68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89,
            90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100]
scores:
  total: {label: IBD-Control-8 score, items: [1, 2, 4, 5, 6, 7, 8, 9], range: [0, 16], better: higher}
  vas: {label: IBD-Control VAS score, items: [10], range: [0, 100], better: higher}
  stability:
    label: Change in bowel symptoms
    items: [3]
    range: [0, 2]
    better: higher
    bands: {Worse: 0, No change: 1, Better: 2}
