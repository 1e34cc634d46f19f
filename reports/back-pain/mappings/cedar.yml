# Simulated. An SPSS file for each visit. The FFbHR's items run from 1 (able) to 3 (unable).
format: 1
label: Cedar
id: PatNr
tables:
  start: {file: t0.sav, at: t0}
  week6: {file: t1.sav, at: t1}
  month3: {file: t2.sav, at: t2}
  month6: {file: t3.sav, at: t3}
visits: {t0: 0, t1: 6 weeks, t2: 3 months, t3: 6 months}
variables:
  height: {column: Groesse, multiply: 0.01, range: [1.2, 2.3]}
  weight: {column: Gewicht, range: [30, 250]}
arm: {column: Gruppe, codes: {V: acupuncture, S: sham_acupuncture, K: gp}}
questionnaires:
  ffbhr: {column: "FF{item}", codes: {1: 2, 2: 1, 3: 0}}
attributes:
  age: Alter
  sex: {column: Geschlecht, codes: {w: female, m: male}}
  education: {column: Bildung, codes: {1: school, 2: further, 3: degree}}
  employment: {column: Beruf, codes: {1: working, 2: sick_leave, 3: not_working}}
  bmi: {expr: weight / height ** 2}
  expectation: Erwartung
  cpg_pain: Korff_Schmerz
  cpg_disability: Korff_Beeintr
  pcs: KSK
  mcs: PSK
  cesd: ADS
