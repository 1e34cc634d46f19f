# Simulated. A wide SPSS file with user-missing values. Age was recorded in one of two columns.
format: 1
label: Pine
id: respnr
tables:
  main: pine.sav
visits: {T0: 0, T1: 10 weeks, T2: 6 months, T3: 12 months}
variables:
  age_at_screening: {column: age_scr}
  age_at_clinic: {column: age_clin}
arm: {column: cond, codes: {1: cbt, 2: graded_activity, 3: waiting_list}}
attributes:
  age: {expr: "coalesce(age_at_clinic, age_at_screening)"}
  sex: {column: sexe, codes: {1: male, 2: female}}
  education: {column: opl, codes: {1: school, 2: further, 3: degree}}
  employment: {column: werk, codes: {1: working, 2: sick_leave, 3: not_working}}
  narcotics: {column: opioid, codes: {0: No, 1: Yes}}
  expectation: expect
  died: overl_dag
  rmdq: "rdq_{visit}"
  vas_average: "vas_{visit}"
  eq5d: "eq_{visit}"
  bdi: "bdi_{visit}"
  tsk: {column: tsk_T0, visits: T0}
  csq_catastrophising: {column: cat_T0, visits: T0}
  csq_coping: {column: cop_T0, visits: T0}
