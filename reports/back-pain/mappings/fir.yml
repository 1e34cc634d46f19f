# Simulated. Two sheets of a workbook. The EQ-5D is one five-digit state, and pain is out of 10.
# The visit at 9 months is in no window, but its resource use counts towards the long term.
format: 1
label: Fir
id: Study ID
tables:
  people: {file: fir.xlsx, sheet: Patients}
  forms: {file: fir.xlsx, sheet: Outcomes, visit: Time point, missing: NK}
visits: {Baseline: 0, 3 months: 3 months, 6 months: 6 months, 9 months: 9 months, 12 months: 12 months}
variables:
  in_work: {column: In paid work, levels: [N, Y]}
  off_sick: {column: Off sick, levels: [N, Y]}
arm: {column: Treatment, codes: {Physio: physiotherapy, Advice: advice, GP: gp}}
questionnaires:
  eq5d3l: {column: EQ-5D state, pattern: (.)(.)(.)(.)(.)}
attributes:
  age: Age
  sex: {column: Sex, codes: {F: female, M: male}}
  education: {column: Education, codes: {School: school, College: further, University: degree}}
  employment:
    cases: {not_working: in_work == "N", sick_leave: off_sick == "Y", working: otherwise}
  narcotics: {column: Opioids, codes: {N: No, Y: Yes}}
  expectation: Expected benefit
  died: Day of death
  rmdq: Roland
  vas_average: {column: Average pain, multiply: 10}
  vas_worst: {column: Worst pain, multiply: 10}
  tsk: {column: Tampa, visits: Baseline}
  csq_catastrophising: {column: CSQ CAT, visits: Baseline}
  csq_coping: {column: CSQ CSS, visits: Baseline}
  gp_visits: {column: GP, visits: follow-up}
  physio_visits: {column: Physio, visits: follow-up}
  outpatient_visits: {column: Outpatient, visits: follow-up}
  inpatient_nights: {column: Nights, visits: follow-up}
