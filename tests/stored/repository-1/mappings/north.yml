format: 1
label: North
tables:
  people: {file: people.csv, dates: dmy}
  forms: {file: forms.csv, visit: week, missing: 999}
visits: {0: 0, 8: 8 weeks, 13: 13 weeks, 39: 39 weeks, 52: 12 months}
variables:
  born: {column: dob, type: date}
  randomised: {column: start, type: date, require: randomised > born}
  height: {column: inches, multiply: 0.0254}
  weight: kg
arm: {column: group, codes: {1: exercise, 2: gp}}
questionnaires:
  cpg_disability: {column: "d{item}", visits: [0, 8]}
attributes:
  age: {expr: floor((randomised - born) / 365.25)}
  sex: {column: sex, codes: {F: female, M: male, U: null}}
  bmi: {expr: weight / height ** 2}
  pain: {column: nrs, multiply: 10}
  gp_visits: {column: gp, visits: follow-up}
  nights: {column: nights, visits: follow-up}
