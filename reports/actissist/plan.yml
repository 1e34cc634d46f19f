# The statistical analysis plan (version 1.0) of Actissist 2.0, ISRCTN76986679.
# Numbers in comments are the SAP's sections. The trial's data are not public: see README.md.
format: 1
trial:
  title: Actissist 2.0
  subtitle: A randomised controlled trial of a digital intervention in early psychosis
  credit: >-
    This report follows version 1.0 of the Actissist 2.0 statistical analysis plan, by Forbes and
    Emsley (ISRCTN76986679). It is an example, and is not the trial's own report.

data:
  participants: {file: participants.csv, id: pid}
  allocation: {file: allocation.csv, id: pid}
  screening:
    file: screening.csv
    id: pid
    reasons: {ineligible: Did not meet the criteria, declined: Declined, other: Other reasons}
  events:                                                                         # 4
    file: adverse_events.csv
    id: pid
    time: onset
    since: randomised
    columns:
      serious: {label: Serious, levels: [No, Yes]}

arms:
  table: allocation
  column: treat
  levels: {actissist: ACTISSIST, clintouch: ClinTouch}
  ratio: [1, 1]

recruitment: {variable: randomised, target: 170, opened: 2018-04-30}

sample_size:                                                                      # 1
  planned:
    label: Planned size
    method: ancova
    difference: 6
    sd: 15
    correlation: 0.6
    power: 0.8
    alpha: 0.05
    loss: 0.2
    stated: {n_analysed: 63, n_per_arm: 85, n_total: 170}

visits:
  w0: {label: Baseline, baseline: true}
  w12: {label: 12 weeks, day: 84}
  w24: {label: 24 weeks, day: 168}

instruments:                                                     # section 5 and Appendix 2
  all: {max_missing: under 10%}
  panss: {excused: [n1, g4, g5]}                                 # not rated by telephone
  ismi: {max_missing: 100%}
  qpr:
    items: [{names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], codes: [1, 2, 3, 4, 5]}]
    scores: {total: {range: [15, 75]}}

questionnaires:
  panss:
  psyrats:
  cdss:
  psp:
  pcpw:
  qpr:
  wemwbs:
  ismi:
  audit:
  cuditr:
  assist:
  dudite:
  ers:
  qfq: {visits: w12}
  eq5d5l:

populations:                                                                      # 3
  cannabis_users: {label: cannabis users at baseline, where: cannabis_frequency > 0}

variables:
  randomised: {label: Date of randomisation, type: date}
  service:
    label: Service
    levels: {1: Early intervention, 2: Community mental health}

  # 4: the SAP does not list the baseline characteristics
  age: {label: Age (years), range: [16, 99]}
  gender: {label: Gender, levels: {1: Male, 2: Female, 3: Other}}
  ethnicity: {label: Ethnicity, levels: {1: White, 2: Black, 3: Asian, 4: Mixed or other}}
  employment: {label: Employment, levels: {1: In work, 2: In education, 3: Neither}}
  onset: {label: Months since the first episode, range: [0, 60]}
  cannabis_frequency: {score: cuditr.frequency, visits: w0}
  cannabis_user: {label: Uses cannabis, when: cannabis_frequency > 0}

  # 4: dropout and completeness of therapy
  left:
    label: Reason for leaving the trial
    levels: {1: Withdrew, 2: Could not be contacted, 3: Other}
  status:
    label: Status at the end of the trial
    cases: {Still in the trial: missing(left), Withdrew: left == "1",
            Could not be contacted: left == "2", Left for another reason: otherwise}
  therapy:
    label: Therapy
    levels: {1: Completed, 2: Stopped early, 3: Never started}
  entries: {label: App entries completed (% of those prompted), range: [0, 100]}
  assessed:
    label: Assessment
    visits: follow-up
    cases: {PANSS scored: recorded(panss_total), Too incomplete to score: recorded(panss),
            Not assessed: otherwise}

  # 5: timeline follow-back, the pandemic and the app's versions
  abstinent_30: {label: Days abstinent of 30, range: [0, 30], <<: &users {population: cannabis_users, visits: all}}
  abstinent_90: {label: Days abstinent of 90, range: [0, 90], <<: *users}
  units_30: {label: Units of cannabis in 30 days, range: [0, null], <<: *users}
  units_90: {label: Units of cannabis in 90 days, range: [0, null], <<: *users}
  seen: {label: Date of the PANSS, type: date, visits: w24}
  pandemic: {label: Collected after 1 March 2020, visits: w24, when: seen > "2020-03-01"}
  period:
    label: Period of recruitment
    cases:
      Before November 2018: randomised < "2018-11-01"
      November 2018 to April 2019: randomised < "2019-05-01"
      From May 2019: otherwise

outcomes:                                                                         # 2
  panss_total: {score: panss.total, label: PANSS total}
  delusions: {score: psyrats.delusions, label: PSYRATS delusions}
  hallucinations: {score: psyrats.hallucinations, label: PSYRATS hallucinations}
  depression: {score: cdss.total, label: CDSS}
  functioning: {score: psp.total, label: PSP}
  criticism: {score: pcpw.criticism, label: PCPW perceived criticism}
  warmth: {score: pcpw.warmth, label: PCPW perceived warmth, better: lower}
  recovery: {score: qpr.total, label: QPR}
  wellbeing: {score: wemwbs.total, label: WEMWBS}
  stigma: {score: ismi.total, label: ISMI}
  alcohol_use: {score: audit.total, label: AUDIT}
  cannabis_use: {score: cuditr.total, label: CUDIT-R, <<: *users}
  dudit_positive: {score: dudite.positive, label: DUDIT-E positive aspects, <<: *users}
  dudit_negative: {score: dudite.negative, label: DUDIT-E negative aspects, <<: *users}
  dudit_readiness: {score: dudite.readiness, label: DUDIT-E treatment readiness, <<: *users}
  days_1m:
    label: TLFB proportion of days using, 1 month
    expr: (30 - abstinent_30) / 30
    <<: &proportion {<<: *users, range: [0, 1], better: lower}
  days_3m:
    label: TLFB proportion of days using, 3 months
    expr: (90 - abstinent_90) / 90
    <<: *proportion
  weight_1m:
    label: TLFB weight per using day, 1 month
    expr: 0 if abstinent_30 == 30 else units_30 / (30 - abstinent_30)
    <<: &weight {<<: *users, better: lower, decimals: 2}
  weight_3m:
    label: TLFB weight per using day, 3 months
    expr: 0 if abstinent_90 == 90 else units_90 / (90 - abstinent_90)
    <<: *weight
  empowerment: {score: ers.total, label: ERS}

  tobacco: {score: assist.tobacco, label: Tobacco}
  alcohol: {score: assist.alcohol, label: Alcohol}
  cannabis: {score: assist.cannabis, label: Cannabis}
  cocaine: {score: assist.cocaine, label: Cocaine}
  amphetamines: {score: assist.amphetamines, label: Amphetamine-type stimulants}
  inhalants: {score: assist.inhalants, label: Inhalants}
  sedatives: {score: assist.sedatives, label: Sedatives}
  hallucinogens: {score: assist.hallucinogens, label: Hallucinogens}
  opioids: {score: assist.opioids, label: Opioids}
  other_drugs: {score: assist.other, label: Other drugs}

  ease: {score: qfq.ease, label: Ease of use}
  fit: {score: qfq.fit, label: Fit in daily life}
  acceptability: {score: qfq.acceptability, label: Acceptability}
  helpfulness: {score: qfq.helpfulness, label: Perceived helpfulness}

  health: {label: EQ-5D-5L VAS, column: "eqvas_{visit}", range: [0, 100], better: higher}
  mobility: {score: eq5d5l.mobility, label: Mobility}
  self_care: {score: eq5d5l.self_care, label: Self-care}
  activities: {score: eq5d5l.usual_activities, label: Usual activities}
  discomfort: {score: eq5d5l.pain, label: Pain or discomfort}
  anxiety: {score: eq5d5l.anxiety, label: Anxiety or depression}
  inpatient: {label: Hospital inpatient stay (at least overnight), levels: &yes_no [Yes, No]}
  outpatient: {label: Outpatient appointment (4 hours or less), levels: *yes_no}
  day_case: {label: Day appointment (over 4 hours), levels: *yes_no}
  emergency: {label: Use of A&E, levels: *yes_no}

analyses:                                                                         # 5
  primary:
    outcomes: panss_total
    <<: &model {method: mmrm, adjust: [baseline, service], df: normal, effect_size: true}
  secondary:
    <<: *model
    outcomes: [delusions, hallucinations, depression, functioning, criticism, warmth, recovery,
               wellbeing, stigma, alcohol_use, cannabis_use, dudit_positive, dudit_negative,
               dudit_readiness, weight_1m, weight_3m, empowerment]
  days:
    label: Days of cannabis use
    method: binomial
    outcomes: [days_1m, days_3m]
    out_of: {days_1m: 30, days_3m: 90}
    adjust: [baseline, service]
    effect_size: true
  health: {<<: *model, label: Health-related quality of life, outcomes: health}
  predictors:
    label: "Sensitivity analysis: predictors of missingness"
    method: sensitivity
    analysis: primary
    add_predictors:
      among: [age, gender, ethnicity, employment, onset, cannabis_user, delusions, hallucinations,
              depression, functioning, criticism, warmth, recovery, wellbeing, stigma, alcohol_use,
              empowerment, health]
      p_below: 0.05
  covid:
    label: "Sensitivity analysis: the COVID-19 pandemic"
    method: sensitivity
    analysis: primary
    leave_out: {variable: pandemic, p_below: 0.05}
  covid_participants:
    label: "Sensitivity analysis: the COVID-19 pandemic, leaving out participants"
    method: sensitivity
    analysis: primary
    leave_out: {variable: pandemic, p_below: 0.05, participants: true}
  versions:
    label: "Subgroup analysis: versions of the app"
    method: subgroups
    analysis: primary
    moderators: period
    by_visit: true

displays:
  fig-flow:                                                                       # Appendix 3
    kind: consort
    title: Flow of participants through the trial
    visit: w12
    not_received: {variable: therapy, levels: [3]}
    discontinued: {variable: therapy, levels: [2]}
    followed_up: {variable: assessed, levels: [PANSS scored, Too incomplete to score]}
    lost: left
  tbl-baseline:                                                                   # 4
    kind: summary
    title: Baseline characteristics
    columns: [arm, total]
    missing: level
    rows:
      - [age, gender, ethnicity, employment, service]
      - {variable: onset, cell: "{median} ({q1} to {q3})"}
      - {variable: cannabis_user, level: Yes}
    notes: No characteristic is tested for a difference between the arms.
  tbl-baseline-outcomes:
    kind: summary
    title: Outcomes at baseline
    cells: &observed {Mean (SD): "{mean} ({sd})", Missing: "{missing}"}
    rows:
      - &outcomes
        [panss_total, delusions, hallucinations, depression, functioning, criticism, warmth,
         recovery, wellbeing, stigma, alcohol_use, cannabis_use, dudit_positive, dudit_negative,
         dudit_readiness, days_1m, days_3m, weight_1m, weight_3m, empowerment]
    notes: &abbreviations >-
      AUDIT, Alcohol Use Disorders Identification Test; CDSS, Calgary Depression Scale for
      Schizophrenia; CUDIT-R, Cannabis Use Disorders Identification Test, Revised; DUDIT-E, Drug Use
      Disorders Identification Test, Extended; ERS, Empowerment Scale; ISMI, Internalised Stigma of
      Mental Illness; PANSS, Positive and Negative Syndrome Scale; PCPW, Perceived Criticism and
      Perceived Warmth; PSP, Personal and Social Performance; PSYRATS, Psychotic Symptom Rating
      Scales; QPR, Questionnaire about the Process of Recovery; TLFB, timeline follow-back; WEMWBS,
      Warwick-Edinburgh Mental Wellbeing Scale.
  tbl-dropout:
    kind: summary
    title: Dropout and completeness of therapy
    columns: [arm, total]
    rows:
      - [assessed, status, therapy]
      - {variable: entries, cell: "{median} ({q1} to {q3})"}
    notes: Someone is assessed if they answered any item of the PANSS.
  tbl-outcomes:                                                                   # Appendix 4
    title: Primary and secondary outcomes
    analysis: [primary, secondary, days]
    outcomes: *outcomes
    notes: ["{@tbl-missing} counts the missing values.", *abbreviations]
    <<: &draft
      kind: effects
      stub: Outcome
      arms_header: Unadjusted, Mean (SD)
      arm_cells: {"": "{mean} ({sd})"}
      effect_cells: &effect_cells
        Adjusted Difference (SE); p-value (95% CI): "{estimate} ({se}); {p} ({ci_low} to {ci_high})"
        Cohen d (95% CI): "{d} ({d_ci_low} to {d_ci_high})"
      no_effect: "-"
  tbl-missing:
    kind: summary
    title: Missing values of the primary and secondary outcomes
    columns: [{by: [visit, arm]}]
    visits: follow-up
    continuous: "{missing} ({percent_missing})"
    suffixes: {continuous: ""}
    stub: Missing, n (%)
    rows: [*outcomes]
  fig-effects:                                                                    # 5
    kind: forest
    title: Standardised effects on the primary and secondary outcomes
    analysis: [primary, secondary, days]
    outcomes: *outcomes
    effect_size: true
  tbl-assist:
    title: ASSIST scores for each substance
    rows: [tobacco, alcohol, cannabis, cocaine, amphetamines, inhalants, sedatives, hallucinogens,
           opioids, other_drugs]
    <<: &by_visit {kind: summary, columns: [{by: [visit, arm]}]}
    notes: ASSIST, Alcohol, Smoking and Substance Involvement Screening Test.
  tbl-qfq:
    kind: summary
    title: Engagement with the app at 12 weeks
    cells: *observed
    rows: [ease, fit, acceptability, helpfulness]
    notes: Subscales of the Quantitative Feedback Questionnaire, from 1 to 7. Lower is better.
  tbl-vas: {<<: *draft, title: EQ-5D-5L visual analogue scale, analysis: health}
  tbl-eq5d:
    <<: *by_visit
    title: EQ-5D-5L components
    rows: [mobility, self_care, activities, discomfort, anxiety]
    notes: Each runs from 1, no problems, to 5, extreme problems.
  tbl-services:
    <<: *by_visit
    title: Use of hospital services
    rows: {variable: [inpatient, outpatient, day_case, emergency], level: Yes}
    notes: From the Client Service Receipt Inventory. A&E, accident and emergency.
  tbl-harms:                                                                      # 4
    kind: harms
    title: Adverse events
    table: events
    rows:
      - {label: Serious adverse events, where: serious}
      - {label: Other adverse events, where: not serious}
      - {label: All adverse events}
  tbl-predictors: {kind: rule, title: Baseline predictors of a missing PANSS total, analysis: predictors}
  tbl-covid: {kind: rule, title: PANSS total before and during the pandemic, analysis: covid}
  tbl-sensitivity:
    kind: estimates
    title: Sensitivity analyses of the PANSS total
    arm_cells: {n: "{n}"}
    effect_cells: *effect_cells
    rows:
      - {label: Primary analysis, analysis: primary}
      - {label: With the predictors of missingness, analysis: predictors}
      - {label: Without follow-ups after 1 March 2020, analysis: covid}
      - {label: Without the participants who had those follow-ups, analysis: covid_participants}
  tbl-versions:
    kind: subgroups
    title: Effect on the PANSS total by period of recruitment
    analysis: versions
    notes: The period stands for the version of the app that was then in use.
  tbl-sample-size:
    kind: sample_size
    number: S1
    title: Sample size, recomputed from the SAP's assumptions

submission:       # a choice of ours: the SAP does not say what goes in the paper
  main: [fig-flow, tbl-baseline, tbl-outcomes, tbl-harms, fig-effects]

abbreviations:
  A&E: accident and emergency
  ASSIST: Alcohol, Smoking and Substance Involvement Screening Test
  AUDIT: Alcohol Use Disorders Identification Test
  CDSS: Calgary Depression Scale for Schizophrenia
  CUDIT-R: Cannabis Use Disorders Identification Test, Revised
  DUDIT-E: Drug Use Disorders Identification Test, Extended
  EQ-5D-5L: five-level EuroQol questionnaire
  ERS: Empowerment Scale
  ISMI: Internalised Stigma of Mental Illness
  PANSS: Positive and Negative Syndrome Scale
  PCPW: Perceived Criticism and Perceived Warmth
  PSP: Personal and Social Performance
  PSYRATS: Psychotic Symptom Rating Scales
  QPR: Questionnaire about the Process of Recovery
  TLFB: timeline follow-back
  VAS: visual analogue scale
  WEMWBS: Warwick-Edinburgh Mental Wellbeing Scale

interpretations:
  - section: Sample size
    text: >-
      The SAP names a two-group t test, but its 63 an arm follows from the normal formula for
      analysis of covariance with its correlation of 0.6, so that is what is recomputed.
  - section: Cannabis users
    text: >-
      Users at baseline are those who give any answer but "never" to CUDIT-R item 1. Section 3 says
      the opposite.
  - section: Pro-rating
    text: >-
      "More than 90% completed" is strict: one missing AUDIT item (90%) makes the score missing, and
      one missing PANSS general item (93.75%) does not.
  - section: PANSS by telephone
    text: >-
      The exception applies to any form on which N1, G4 and G5 are all blank, and allows no further
      missing item. If only one or two of them are blank, the 90% rule applies as to any other item.
  - section: Skipped items
    text: >-
      Items of the AUDIT, CUDIT-R and ASSIST that are passed over, as after "never", score 0 and are
      not missing, so someone who stops using a substance still has a score. An answer that
      contradicts a skip is scored as given, and the blanks beside it are then missing.
  - section: Appendix 2
    text: >-
      Where the QFQ's item counts and lists disagree the lists govern, and a subscale is their mean.
      DUDIT-E readiness has 10 items, of which 8 are scored. QPR items are stored as 1 to 5, as the
      range of 15 to 75 implies. Lower perceived warmth is taken as better, as the appendix states.
  - section: Inference
    text: Tests and intervals use the normal distribution, as Appendix 1's Stata code does.
  - section: Days of cannabis use
    text: >-
      Appendix 1's meglm line is not a model that Stata fits. The plan uses a marginal binomial model
      with the identity link, under which marginal and conditional effects coincide, out of 30 and 90
      days. It reports the proportion of days using cannabis, not of days free of it. Less weight per
      using day is taken as better.
  - section: Cohen's d
    text: >-
      It divides by the sample SD at baseline of everyone randomised in that outcome's population.
  - section: Predictors of missingness
    text: >-
      Attending a visit is taken as having a PANSS total, and each visit is tested. The SAP lists no
      baseline variables, so the plan tries the characteristics and the outcomes that everyone has.
  - section: COVID-19
    text: >-
      The SAP excludes participants whose 24-week follow-up was after 1 March 2020, which also
      discards their 12-week values from before it. If the t-test is significant at 5%, the report
      gives that analysis, and one that leaves out only the 24-week values.
  - section: Versions of the app
    text: >-
      The SAP does not give the periods, so their dates are stand-ins, as is the day that recruitment
      opened. One model has an effect for each period at each visit, and each visit has its own test.
  - section: Stand-ins
    text: >-
      The SAP does not list the baseline characteristics, or the measures of dropout and completeness
      of therapy. Those in Tables 1 and 3 are stand-ins. The flow diagram is the standard one.

simulation:
  participants: 170
  recruitment_days: 579
  dropout: 0.2
  dropout_correlated_with: {age: -0.45}
  events: {events: {mean: 0.4, days: 168}}
  variables:
    service: {shares: {1: 0.8}, missing: 0}
    age: {mean: 29, sd: 7, whole: true}
    gender: {shares: {1: 0.6, 2: 0.38}}
    ethnicity: {shares: {1: 0.7}}
    onset: {mean: 22, sd: 13, whole: true}
    cannabis_frequency: {mean: 1, sd: 3}          # about two in five are users
    left: {missing: 0.85}
    therapy: {shares: {1: 0.78, 2: 0.17}, missing: 0}
    entries: {mean: 55, sd: 22, whole: true}
    abstinent_30: {mean: 16, sd: 5, whole: true, effects: {actissist: 1}}
    abstinent_90: {mean: 48, sd: 15, whole: true, correlated_with: {abstinent_30: 0.9}}
    units_30: {mean: 14, sd: 5, correlated_with: {abstinent_30: -0.7}}
    units_90: {mean: 42, sd: 15, correlated_with: {abstinent_90: -0.7}}
    panss_total: {mean: 72, sd: 15, effects: {actissist: [-10, -9], clintouch: -4}}
    depression: {mean: 8, sd: 4, effects: {actissist: -1}}
    recovery: {effects: {actissist: 2}}
    functioning: {mean: 58, sd: 13}
    health: {mean: 62, sd: 18, whole: true}
    cocaine: &seldom {mean: 2, sd: 4}
    amphetamines: *seldom
    inhalants: *seldom
    sedatives: *seldom
    hallucinogens: *seldom
    opioids: *seldom
    other_drugs: *seldom
    inpatient: &few {shares: {Yes: 0.1}}
    day_case: *few
    emergency: *few
    events.serious: {shares: {Yes: 0.3}}
