format: 1
trial:
  title: Correlation between baseline and follow-up
  credit: >-
    The analysis follows Walters SJ, Jacques RM, dos Anjos Henriques-Cadby IB, Candlish J, Totton N,
    Xian MTS. Trials 2019;20:566 (doi:10.1186/s13063-019-3671-2). Tables P1 to P3 give the figures
    of its Tables 3 to 5, under its CC BY licence. Its trials’ data are not public, and are not used.

data:
  participants: {file: trials.csv, id: id}   # every trial's participants, blank where not measured
arms:
  levels: {intervention: Intervention, control: Control}
visits:
  m0: {label: Baseline, baseline: true, day: 0}
  w1: {label: 1 week, day: 7}
  m1: {label: 1 month, day: 30}
  m3: {label: 3 months, day: 91}
  m6: {label: 6 months, day: 183}
  m9: {label: 9 months, day: 274}
  m12: {label: 12 months, day: 365}
  m18: {label: 18 months, day: 548}
  m24: {label: 24 months, day: 730}
variables:
  trial: {label: Trial, type: text}
  age: {label: Age (years), range: [16, 100]}
outcomes:
  sf_physical: {label: SF-36 physical functioning, range: [0, 100], visits: &sf_visits [m0, m1, m3, m6, m9, m12, m18, m24]}
  sf_role_physical: {label: SF-36 role-physical, range: [0, 100], visits: *sf_visits}
  sf_pain: {label: SF-36 pain, range: [0, 100], visits: *sf_visits}
  sf_health: {label: SF-36 general health, range: [0, 100], visits: *sf_visits}
  sf_vitality: {label: SF-36 vitality, range: [0, 100], visits: *sf_visits}
  sf_social: {label: SF-36 social functioning, range: [0, 100], visits: *sf_visits}
  sf_role_emotional: {label: SF-36 role-emotional, range: [0, 100], visits: *sf_visits}
  sf_mental: {label: SF-36 mental health, range: [0, 100], visits: *sf_visits}
  eq5d: {label: EQ-5D utility, range: [-0.594, 1]}
  eq_vas: {label: EQ-5D VAS, range: [0, 100]}
  phq9: {label: PHQ-9, range: [0, 27], visits: [m0, m3, m6, m9, m12, m18, m24]}
  odi: {label: ODI, range: [0, 100], visits: [m0, m1, m3, m6, m12]}
  pain: {label: Pain VAS, range: [0, 10], visits: [m0, m1, m3, m6, m9, m12, m18, m24]}

sample_size:
  original:
    label: SELF as first planned
    method: post
    difference: 10
    sd: 24
    stated: {n_per_arm: 91}
  revised:
    label: SELF with its pilot’s SD
    method: post
    difference: 10
    sd: 17
    stated: {n_per_arm: 45}
  adjusted:
    label: SELF adjusted for baseline
    method: ancova
    difference: 10
    sd: 17
    correlation: 0.5
    stated: {n_per_arm: 34}
  standardised: {label: Half an SD, method: post, difference: 0.5, sd: 1, power: 0.9}

analyses:
  all:
    method: correlation
    label: All outcomes
    trial: trial
    outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
      sf_role_emotional, sf_mental, eq5d, eq_vas, phq9, odi, pain]
  sf36:
    method: correlation
    label: SF-36 alone
    trial: trial
    outcomes: &sf36 [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
      sf_role_emotional, sf_mental]
  utility: {method: correlation, label: EQ-5D utility alone, trial: trial, outcomes: [eq5d]}

displays:
  tbl-trials:
    kind: correlation
    title: The trials
    analysis: all
    by: trial
    headings: {SF-36: *sf36, EQ-5D: [eq5d, eq_vas]}
    columns:
      age: Age range (years)
      outcomes: Instruments
      n_outcomes:
      visits: Follow-up times
      n_visits:
      n_correlations:
      n_baseline:
      n_most_pairs:
  tbl-measures:
    kind: correlation
    title: The outcome measures
    analysis: all
    by: outcome
    columns: [n_trials, range, n_correlations]
  tbl-by-trial: {kind: correlation, title: Correlations by trial, analysis: all, by: trial}
  tbl-by-time: {kind: correlation, title: Correlations by follow-up time, analysis: all, by: visit}
  tbl-by-outcome: {kind: correlation, title: Correlations by outcome, analysis: all, by: outcome}
  tbl-means:
    kind: correlation
    title: The mean correlation, and its slope over time
    analysis: all
    by: estimator
  tbl-example:
    kind: sample_size
    number: S1
    title: The paper’s worked example
    calculations: [original, revised, adjusted]
  fig-size:
    kind: sample_size_chart
    title: Total sample size against the correlation, by method of analysis
    calculation: standardised
  fig-histogram: {kind: correlation_chart, title: Distribution of the correlations, analysis: all}
  fig-by-trial: {kind: correlation_chart, title: Correlations by trial, analysis: all, by: trial}
  fig-time:
    kind: correlation_chart
    title: Correlations against follow-up time
    analysis: all
    by: visit
  fig-time-sf36:
    kind: correlation_chart
    title: SF-36 correlations against follow-up time
    analysis: sf36
    by: visit
  fig-time-utility:
    kind: correlation_chart
    title: EQ-5D utility correlations against follow-up time
    analysis: utility
    by: visit
  tbl-published-trials:
    {kind: published_correlations, number: P1, title: Published correlations by trial, by: trial}
  tbl-published-times:
    {kind: published_correlations, number: P2, title: Published correlations by time, by: months}
  tbl-published-instruments:
    {kind: published_correlations, number: P3, title: Published correlations by instrument}

interpretations:
  - section: Example
    text: >-
      Sample sizes are rounded up. The paper’s 91 is 90.42 rounded up, but its 45 and 34 are 45.37
      and 34.02 rounded down, so they are 46 and 35 here. Where the calculations mention the SAP, they
      mean the paper.
  - section: Statistical analysis
    text: >-
      The paper does not say whether arms are pooled, or how few pairs make a correlation. Here
      they are pooled, and a correlation needs 10 pairs (min_pairs).
  - section: Statistical analysis
    text: >-
      The paper does not name the degrees of freedom of its mixed models. Here they are
      Satterthwaite’s (df).
  - section: Figures 4 to 6
    text: The line is that of the mixed model, so it has the slope that is reported.

simulation:   # invented trials, which stand for none of the paper's
  dropout: 0.2
  variables:
    age: {mean: 56, sd: 11, whole: true}
    eq5d: {mean: 0.6, sd: 0.2}
  trials:
    variable: trial
    each:
      Simulated 1: {participants: 240, correlation: 0.66, visits: [m3, m12],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d]}
      Simulated 2: {participants: 210, correlation: 0.73, visits: [m3, m6, m9, m12],
        outcomes: *sf36}
      Simulated 3: {participants: 110, correlation: 0.61, visits: [m6], outcomes: [phq9]}
      Simulated 4: {participants: 260, correlation: 0.67, visits: [m3, m12, m24], outcomes: *sf36}
      Simulated 5: {participants: 140, correlation: 0.56, visits: [m3],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, pain]}
      Simulated 6: {participants: 400, correlation: 0.69, visits: [m1, m6], outcomes: *sf36}
      Simulated 7: {participants: 380, correlation: 0.71, visits: [m6, m12, m18, m24],
        outcomes: [eq5d, eq_vas, pain]}
      Simulated 8: {participants: 1200, correlation: 0.63, visits: [m3, m9, m18],
        outcomes: [phq9, eq5d]}
      Simulated 9: {participants: 220, correlation: 0.79, visits: [m1, m6, m12, m18],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d, eq_vas]}
      Simulated 10: {participants: 190, correlation: 0.68, visits: [m3, m6, m9, m12],
        outcomes: [eq5d, eq_vas, pain]}
      Simulated 11: {participants: 150, correlation: 0.77, visits: [m6],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d, eq_vas, phq9]}
      Simulated 12: {participants: 700, correlation: 0.51, visits: [m1], outcomes: [eq5d]}
      Simulated 13: {participants: 90, correlation: 0.66, visits: [m3, m6, m12],
        outcomes: [odi, pain]}
      Simulated 14: {participants: 50, correlation: 0.58, visits: [m6],
        outcomes: [eq5d, eq_vas, phq9]}
      Simulated 15: {participants: 80, correlation: 0.83, visits: [m1, m3, m6, m9, m12],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d]}
      Simulated 16: {participants: 300, correlation: 0.81, visits: [m6, m24],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d, eq_vas, phq9]}
      Simulated 17: {participants: 100, correlation: 0.67, visits: [m6],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d]}
      Simulated 18: {participants: 84, correlation: 0.53, visits: [m1, m3, m6],
        outcomes: [eq5d, eq_vas, odi, pain]}
      Simulated 19: {participants: 60, correlation: 0.57, visits: [w1, m1, m3],
        outcomes: [eq5d, eq_vas]}
      Simulated 20: {participants: 420, correlation: 0.71, visits: [m3, m12],
        outcomes: [sf_physical, sf_role_physical, sf_pain, sf_health, sf_vitality, sf_social,
          sf_role_emotional, sf_mental, eq5d, eq_vas, phq9]}
