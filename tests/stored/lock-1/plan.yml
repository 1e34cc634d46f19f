format: 1
trial: {title: Stored trial – format 1}
data:
  participants: {file: data.csv}
arms: {levels: {a: Active, c: Control}}
visits: {v0: {label: Baseline, baseline: true}, v1: Month 1, v2: Month 2}
questionnaires: {hads: }
variables:
  age: {label: Age, range: [18, 99]}
  sex: {label: Sex, levels: {F: Female, M: Male}}
  older: {cases: {Old: age >= 50, Young: otherwise}}
outcomes:
  anxiety: {score: hads.anxiety}
populations: {women: 'sex == "F"'}
analyses:
  primary: {method: ancova, outcomes: [anxiety], adjust: [baseline, age]}
  mixed: {method: mmrm, outcomes: [anxiety], adjust: [older], fallback: [{drop: older}, ancova]}
  by_sex: {method: subgroups, analysis: mixed, moderators: [sex]}
  trimmed: {method: own, outcomes: [anxiety], population: women}
displays:
  tbl-baseline: {kind: summary, title: Baseline, rows: [age, sex, anxiety], notes: A footnote.}
  tbl-effects: {kind: effects, title: Effects, analysis: primary}
  fig-flow: {kind: consort, title: Flow}
plugins: [own.py]
changes:
  - {covers: primary, reason: Age is prognostic., date: 2026-01-05, before_unblinding: true}
