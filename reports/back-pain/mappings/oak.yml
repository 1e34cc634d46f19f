# Simulated. Outcomes in a wide Stata file, with allocation and resource use in files of their own.
format: 1
label: Oak
id: pid
tables:
  main: oak.dta
  allocation: {file: allocation.csv, id: Participant}
  costs: {file: resource_use.csv, visit: period}
visits: {b: 0, m3: 3 months, m12: 12 months}
arm: {column: Allocation, table: allocation, codes: {A: acupuncture, B: gp}}
attributes:
  age: age
  sex: {column: female, codes: {0: male, 1: female}}
  education: {column: educ, codes: {1: school, 2: further, 3: degree}}
  employment: {column: work, codes: {1: working, 2: sick_leave, 3: not_working}}
  narcotics: {column: opioid, codes: {0: No, 1: Yes}}
  expectation: belief
  died: death_day
  odi: "odi_{visit}"
  cpg_disability: "cpgd_{visit}"
  bodily_pain: "bp_{visit}"
  pcs: "pcs_{visit}"
  mcs: "mcs_{visit}"
  eq5d: "eq5d_{visit}"
  gp_visits: {column: gp, visits: follow-up}
  physio_visits: {column: physio, visits: follow-up}
  outpatient_visits: {column: outpatient, visits: follow-up}
  inpatient_nights: {column: inpatient, visits: follow-up}
