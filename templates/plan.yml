format: 1
trial:
  title: My trial
data:
  participants: {file: data.csv, id: id}       # one row for each participant randomised
arms:
  column: arm
  levels: {intervention: Intervention, control: Control}   # code in the data: label; control last
visits:                                        # in time order
  m0: {label: Baseline, baseline: true}
  m6: {label: 6 months}
  m12: {label: 12 months}
variables:                                     # categorical with `levels`, else continuous
  age: {label: Age in years, range: [18, 100]}
  sex: {label: Sex, levels: {F: Female, M: Male}}
outcomes:                                      # read from score_m0, score_m6 and score_m12
  score: {label: Symptom score, range: [0, 100], better: lower}
analyses:                                      # for a yes or no outcome: method: risk_difference
  primary: {method: mmrm, outcomes: [score], adjust: [baseline, age, sex]}
displays:
  fig-flow: {kind: consort, title: Participant flow}
  tbl-baseline: {kind: summary, title: Baseline characteristics, rows: [age, sex, score]}
  tbl-outcomes: {kind: effects, title: Outcomes over follow-up, analysis: primary}
  fig-effects: {kind: forest, title: Treatment effects, analysis: primary}
