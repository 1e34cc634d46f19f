# Simulated. A SAS transport file in inches, pounds and centimetres of pain. Weeks 8 and 13 are
# both short term, and week 13 is used.
format: 1
label: Hazel
id: SUBJID
tables:
  main: hazel.xpt
visits: {W0: 0, W8: 8 weeks, W13: 13 weeks, W26: 26 weeks, W52: 52 weeks}
variables:
  height: {column: HEIGHT, multiply: 0.0254, range: [1.2, 2.3]}
  weight: {column: WEIGHT, multiply: 0.45359237, range: [30, 250]}
arm: {column: TRT, codes: {GA: graded_activity, UC: gp}}
attributes:
  age: AGE
  sex: {column: MALE, codes: {0: female, 1: male}}
  employment: {column: EMP, codes: {1: working, 2: sick_leave, 3: not_working}}
  education: {column: EDU, codes: {1: school, 2: further, 3: degree}}
  bmi: {expr: weight / height ** 2}
  died: DTHDY
  rmdq: "RDQ{visit}"
  vas_average: {column: "VAS{visit}", multiply: 10}
  eq5d: "EQ{visit}"
  bdi: {column: BDI, visits: W0}
  tsk: {column: TSK, visits: W0}
  gp_visits: {column: "GP{visit}", visits: follow-up}
  physio_visits: {column: "PT{visit}", visits: follow-up}
  outpatient_visits: {column: "OP{visit}", visits: follow-up}
  inpatient_nights: {column: "IP{visit}", visits: follow-up}
