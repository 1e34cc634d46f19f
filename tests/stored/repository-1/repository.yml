format: 1
title: Two small trials
arms:
  levels: {exercise: Exercise, manual: Manual therapy, gp: Usual care}
  groups: {active: {of: [exercise, manual]}}
windows:
  baseline: {label: Baseline, day: 0}
  short: {label: Short term, day: 3 months, days: [8 weeks, 3 months]}
  long: {label: Long term, day: 12 months}
classes:
  people:
    label: People
    attributes:
      age: {label: Age, unit: years, range: [18, 110], usual: [18, 90]}
      sex: {label: Sex, levels: {female: Female, male: Male}}
      bmi: {label: BMI, range: [10, 90]}
  symptoms:
    label: Symptoms
    repeated: true
    attributes:
      pain: {label: Pain, range: [0, 100]}
      disability: {score: cpg_disability}
      eq5d: {score: eq5d3l.utility}
  care:
    label: Care
    repeated: true
    accrues: true
    attributes: {gp_visits: {range: [0, null]}, nights: {range: [0, null]}}
approached:
  west: {participants: 80, reason: No reply}
