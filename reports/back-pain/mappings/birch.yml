# Simulated. Two Stata files with labels, one of them long. Age comes from two dates.
format: 1
label: Birch
id: studyno
tables:
  people: participants.dta
  forms: {file: questionnaires.dta, visit: month}
visits: {0: 0, 3: 3 months, 6: 6 months, 12: 12 months}
variables:
  born: {column: dob, type: date}
  randomised: {column: date_rand, type: date}
  death: {column: date_death, type: date, require: death >= randomised}
  returned: {column: date_form, type: date, visits: follow-up, require: returned > randomised}
arm: {column: alloc, codes: {Cognitive behavioural: cbt, Usual GP care: gp}}
questionnaires:
  cpg_pain: "vkp{item}"
  cpg_disability: "vkd{item}"
  eq5d3l: "eq_{item}"
attributes:
  age: {expr: floor((randomised - born) / 365.25)}
  sex: {column: gender, codes: {Female: female, Male: male}}
  education: {column: educ, codes: {School: school, Further: further, Degree: degree}}
  employment: {column: employ, codes: {Working: working, Off sick: sick_leave, Not working: not_working}}
  narcotics: strong_analgesic
  expectation: expect
  died: {expr: death - randomised}
  rmdq: rmq
  pcs: sf12_pcs
  mcs: sf12_mcs
  hads_depression: hads_d
  hads_anxiety: hads_a
  fabq_physical: {column: fabq, visits: 0}
  pseq: {column: pseq, visits: 0}
  gp_visits: {column: n_gp, visits: follow-up}
  physio_visits: {column: n_physio, visits: follow-up}
  outpatient_visits: {column: n_outpat, visits: follow-up}
  inpatient_nights: {column: n_nights, visits: follow-up}
