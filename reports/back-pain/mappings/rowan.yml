# Simulated. A workbook with title rows above the header, and headings that follow no pattern.
format: 1
label: Rowan
id: No.
tables:
  main: rowan.xlsx
visits: {entry: 0, 12w: 12 weeks, 26w: 26 weeks}
arm: {column: Group, codes: {Manipulation: manual_therapy, Exercises: exercise, Detuned TENS: mock_tens}}
attributes:
  age: Age (y)
  sex: Sex
  ethnicity: Ethnic group
  bmi: BMI
  employment: {column: Work, codes: {At work: working, Sick: sick_leave, None: not_working}}
  previous_treatment: Treated before
  rmdq:
    columns: {entry: Initial RMDQ, 12w: RMDQ at discharge, 26w: Final RMDQ}
  vas_average: "VAS {visit}"
  troublesomeness: "Bother {visit}"
  mzdi: "Zung {visit}"
  mspq: {column: MSPQ, visits: entry}
  bbq: {column: BBQ, visits: entry}
