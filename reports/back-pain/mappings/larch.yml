# Simulated. One long Parquet file, with each participant's own values on every row.
format: 1
label: Larch
id: subject
tables:
  main: {file: larch.parquet, visit: week}
visits: {0: 0, 6: 6 weeks, 13: 13 weeks, 52: 52 weeks}
arm:
  column: group
  codes: {ex: exercise, adv: advice, sham_ex: sham_electrotherapy, sham_adv: sham_advice}
attributes:
  age: age
  sex: sex
  employment: employment
  narcotics: narcotics
  expectation: expectation
  rmdq: rmdq
  psfs: psfs
  vas_average: {column: nrs, multiply: 10}
  dass_depression: dass_d
  dass_anxiety: dass_a
  prss_catastrophising: {column: prss_cat, visits: 0}
  prss_coping: {column: prss_cop, visits: 0}
