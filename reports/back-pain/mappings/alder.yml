# Simulated. One wide CSV file, with items. The visit at 1 month is in no window.
format: 1
label: Alder
id: PTID
tables:
  main: {file: alder.csv, missing: 999}
visits: {0: 0, 1: 1 month, 3: 3 months, 12: 12 months}
arm: {column: GROUP, codes: {1: gp, 2: exercise, 3: manual_therapy}}
questionnaires:
  rmdq: "RM{item:02}_{visit}"
  eq5d3l:
    column: "EQ{item}_{visit}"
    items: {mobility: 1, self_care: 2, usual_activities: 3, pain: 4, anxiety: 5}
attributes:
  age: AGE
  sex: {column: SEX, codes: {1: male, 2: female}}
  ethnicity: {column: ETHNIC, codes: {1: white, 2: other}}
  education: {column: EDUC, codes: {1: school, 2: further, 3: degree}}
  employment: {column: WORK, codes: {1: working, 2: sick_leave, 3: not_working}}
  narcotics: {column: OPIOID, codes: {0: No, 1: Yes}}
  expectation: EXPECT
  died: DEATHDAY
  vas_average: "VAS_{visit}"
  pcs: "PCS_{visit}"
  mcs: "MCS_{visit}"
  fabq_physical: {column: FABQ_0, visits: 0}
  gp_visits: {column: "GP_{visit}", visits: [3, 12]}
  physio_visits: {column: "PT_{visit}", visits: [3, 12]}
  outpatient_visits: {column: "OP_{visit}", visits: [3, 12]}
  inpatient_nights: {column: "IP_{visit}", visits: [3, 12]}
