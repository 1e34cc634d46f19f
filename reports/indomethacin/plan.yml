format: 1
trial:
  title: Indomethacin to prevent pancreatitis after ERCP
  credit: >-
    The trial is that of Elmunzer and others (N Engl J Med 2012;366:1414-22). Its data are published
    as indo_rct in the R package medicaldata, by Peter Higgins. This analysis is an example, and is
    not the trial's own.
data:
  participants: {file: data.csv, id: id}
arms:
  column: rx
  levels: {1_indomethacin: Indomethacin, 0_placebo: Placebo}
variables:
  age: {label: Age (years), range: [18, 100], bands: {Under 45: null, 45 or over: 45}}
  sex: {label: Sex, column: gender, levels: {1_female: Female, 2_male: Male}}
  risk: {label: Risk score, decimals: 1}
  sod: {label: Sphincter of Oddi dysfunction, levels: &no_yes {0_no: No, 1_yes: Yes}}
  previous: {label: Previous pancreatitis after ERCP, column: pep, levels: *no_yes}
outcomes:
  pancreatitis: {label: Pancreatitis, column: outcome, levels: *no_yes, better: lower}
analyses:
  primary: {method: risk_difference, outcomes: [pancreatitis]}
  adjusted: {method: risk_difference, outcomes: [pancreatitis], adjust: [risk, sex]}
  subgroup: {method: subgroups, analysis: primary, moderators: [age.band, sex, sod, previous]}
displays:
  fig-flow: {kind: consort, title: Participant flow}
  tbl-baseline:
    kind: summary
    title: Baseline characteristics
    columns: [arm, total]
    rows:
      - [age, sex]
      - {variable: risk, cell: "{median} ({q1} to {q3})"}
      - {variable: [sod, previous], level: 1_yes}
  tbl-primary:
    kind: effects
    title: Pancreatitis after ERCP
    analysis: primary
    effect_cells:
      Risk difference, percentage points (95% CI): "{rd} ({rd_ci_low} to {rd_ci_high})"
      Risk ratio (95% CI): "{rr} ({rr_ci_low} to {rr_ci_high})"
  tbl-subgroups: {kind: subgroups, title: Subgroups, analysis: subgroup, landscape: false}
  fig-subgroups: {kind: forest, title: Risk differences by subgroup, analysis: subgroup}
