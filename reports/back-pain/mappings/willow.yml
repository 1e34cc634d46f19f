# Simulated. Baseline in one CSV file and the follow-ups in a long one, with American dates.
format: 1
label: Willow
id: record
tables:
  start: {file: baseline.csv, at: bl, dates: mdy}
  later: {file: followup.csv, visit: wave, dates: mdy}
visits: {bl: 0, wk8: 8 weeks, wk26: 26 weeks, wk52: 52 weeks}
variables:
  seen: {column: interview, type: date, visits: [bl, wk8, wk26, wk52], require: 'seen >= seen["bl"]'}
arm:
  column: arm
  codes: {Acupuncture: acupuncture, Simulated needling: sham_acupuncture, PT: physiotherapy, Usual: gp}
questionnaires:
  eq5d3l: "{item}"
  hads: {column: "hads{item}", visits: bl}
attributes:
  age: age
  sex: gender
  ethnicity: race
  education: education
  employment: employment
  narcotics: narcotics
  expectation: expectation
  died: death_day
  rmdq: roland
  ffbhr: hannover
  cpg_average: pain_avg
  fabq_physical: {column: fabq_pa, visits: bl}
