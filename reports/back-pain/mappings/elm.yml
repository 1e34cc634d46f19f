# Simulated. Semicolons, decimal commas and Windows-1252. The date of birth is in three columns.
format: 1
label: Elm
id: Nummer
tables:
  main: {file: daten.csv, decimal: ",", dates: dmy, missing: -9}
visits: {M0: 0, M3: 3 months, M6: 6 months}
variables:
  born: {column: [GebTag, GebMonat, GebJahr], type: date}
  randomised: {column: Einschluss, type: date}
arm: {column: Arm, codes: {Akupunktur: acupuncture, Warteliste: waiting_list}}
attributes:
  age: {expr: floor((randomised - born) / 365.25)}
  sex: {column: Geschlecht, codes: {weiblich: female, männlich: male}}
  education: {column: Abschluss, codes: {Schule: school, Lehre: further, Studium: degree}}
  employment: {column: Erwerb, codes: {tätig: working, krank: sick_leave, ohne: not_working}}
  previous_treatment: {column: Vorbehandlung, codes: {nein: No, ja: Yes}}
  narcotics: {column: Opioide, codes: {nein: No, ja: Yes}}
  ffbhr: "FFbH_{visit}"
  bodily_pain: "Schmerz_{visit}"
  pcs: "KSK_{visit}"
  mcs: "PSK_{visit}"
  prss_catastrophising: {column: FSS_Kat, visits: M0}
  prss_coping: {column: FSS_Cop, visits: M0}
  ses_affective: {column: SES_Aff, visits: M0}
