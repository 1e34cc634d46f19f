# Simulated. Tab-separated, with sex and age in one column, as F47.
format: 1
label: Maple
id: code
tables:
  main: maple.tsv
visits: {pre: 0, post: 8 weeks, fu: 6 months}
arm: {column: rx, codes: {SMT: manual_therapy, Placebo: sham_electrotherapy}}
attributes:
  sex: {column: patient, pattern: '([FM])\d+', codes: {F: female, M: male}}
  age: {column: patient, pattern: '[FM](\d+)'}
  employment: {column: job, codes: {w: working, s: sick_leave, n: not_working}}
  expectation: {column: credibility, multiply: 0.1}
  rmdq: "{visit}_rm"
  vas_average: {column: "{visit}_pain", multiply: 10}
  pcs: "{visit}_pcs"
  mcs: "{visit}_mcs"
  albpsq_fear: {column: pre_fear, visits: pre}
