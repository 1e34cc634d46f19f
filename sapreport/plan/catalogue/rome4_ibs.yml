# Item 1 is weekly pain, items 2 to 4 its links with defecation, stool frequency and stool form,
# and item 5 a duration of six months.
name: Rome IV criteria for irritable bowel syndrome
citation: Drossman DA, Hasler WL. Gastroenterology 2016;150:1257-61.
items:
  - {names: [1, 2, 3, 4, 5], codes: [0, 1], description: "no, yes"}
scores:
  met:
    label: Rome IV IBS criteria met
    items: [1, 2, 3, 4, 5]
    # Taken in pairs, two of items 2 to 4 can settle the matter when the third is blank.
    when: q1 == 1 and q5 == 1 and ((q2 == 1 and q3 == 1) or (q2 == 1 and q4 == 1) or (q3 == 1 and q4 == 1))
