# The statistical analysis plan (version 1.0) of IBD-BOOST, ISRCTN71618461.
# Numbers in comments are the SAP's sections. The trial's data are not public: see README.md.
format: 1
trial:
  title: IBD-BOOST
  subtitle: >-
    A randomised controlled trial of supported online self-management for fatigue, pain and
    urgency in inflammatory bowel disease
  credit: >-
    This report follows version 1.0 of the IBD-BOOST statistical analysis plan (ISRCTN71618461). It
    is an example, and is not the trial's own report.

data:
  participants: {file: participants.csv}
  allocation: {file: allocation.csv}
  platform: {file: platform.csv}
  screening:
    file: screening.csv
    id: id
    reasons: {ineligible: Did not meet the criteria, declined: Declined, other: Other reasons}
  events:                                                                         # 7.3
    file: adverse_events.csv
    time: onset
    since: randomised
    columns:
      term: {label: Adverse event, type: text}
      serious: {label: Serious, levels: [No, Yes]}
      related: {label: Possibly related to the trial, levels: [No, Yes], reveals_arm: true}
      category:
        label: Reason for seriousness
        levels:
          1: A life-threatening AE
          2: >-
            In-patient hospitalisation or prolonged hospitalisation not related to IBD flare, which
            are expected events
          3: Persistent or significant disability/incapacity
          4: A congenital anomaly/birth defect in the offspring of a subject
          5: Is otherwise considered medically significant by the investigator
          6: Other medical events requiring intervention to prevent one of the above outcomes

arms:                                                                             # 5.2
  table: allocation
  column: treat
  levels: {intervention: Intervention, control: Control}
  ratio: [1, 1]

substudies:                                                                       # 7.5
  swat:
    label: the study within a trial
    file: invited.csv
    arms: {column: leaflet, levels: {brief: Brief PIL, standard: Standard PIL}}

withdrawn: {where: withdrew_consent}                                              # 6.4
recruitment: {variable: randomised, target: 740}                                  # 5.1

sample_size:                                                                      # 5.1
  power:
    label: Power with 16 facilitators
    <<: &sized {difference: 0.3, sd: 1, alpha: 0.05, outcomes: 2, icc: 0.04, clustered: one}
    method: post
    n: 352
    clusters: 16
    stated: {power: 0.864}
  as_worded:
    label: Power with 21 a facilitator
    <<: *sized
    method: post
    n: 352
    cluster_size: 21
    stated: {power: 0.864}
  target:
    label: Recruitment target
    <<: *sized
    method: ancova
    correlation: 0.4
    power: 0.864
    cluster_size: 22
    loss: 0.2
    stated: {n_per_arm: 370, n_total: 740}

visits:                                                                           # Appendix 2
  m0: {label: Baseline, baseline: true}
  m6: {label: 6 months, day: 183}
  m12: {label: 12 months, day: 365}

instruments:                                                     # 4.2, 4.3 and Appendix 3
  all: {max_missing: 20%}
  ukibdq:
    max_missing: 4
    items:
      - names: [1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 22, 23, 24, 25, 26,
                27, 28, 29, 30, 31]
        codes: [0, 1, 2, 3, 999]
        values: [1, 2, 3, 4, 1]
      - {names: [6, 21], codes: [0, 1, 2, 3], values: [1, 2, 3, 4]}
  vaizey:
    items:
      - {names: [solid, liquid, gas, lifestyle], codes: [0, 1, 2, 3, 4]}
      - {names: [pad, medicine], codes: [0, 1], values: [0, 2], description: "no, yes"}
      - {names: hold, codes: [0, 1], values: [4, 0], description: "unable, able"}
  ibdf: {max_missing: 0}
  ibd_control:
    items:
      - {names: 1, codes: [1, 0, 2], values: [2, 0, 1], description: &answers "yes, no, not sure"}
      - {names: 2, codes: [1, 0, 2, 999], values: [2, 0, 1, 1], description: "yes, no, not sure, not applicable"}
      - {names: 3, codes: [0, 1, 2], description: "worse, no change, better"}
      - {names: [4, 5, 6, 7, 8, 9], codes: [1, 0, 2], values: [0, 2, 1], description: *answers}
      - {names: 10, codes: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
    scores: {vas: {multiply: 10}}
  cbrq:
    max_missing: 33%
    items: [{names: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13], codes: [1, 2, 3, 4, 5]}]
    scores: {all_or_nothing: {range: [5, 25]}, avoidance: {range: [8, 40]}}
  phq9: {max_missing: 2}

questionnaires:
  ukibdq: {column: "ibdq{item}_{visit}"}
  pain_nrs: {column: "nrs{item}_{visit}"}
  vaizey:
  ibdf:
  ibd_control: {column: "control{item}_{visit}"}
  eq5d5l:
  bipq: {column: "bspq{item}_{visit}"}
  semcd: {column: "efficacy{item}_{visit}"}
  cbrq: {column: "cbrq{item}_{visit}"}
  phq9: {column: "phq{item}_{visit}"}
  vsi: {column: "vsi{item}_{visit}"}
  rome4_ibs: {column: "ibs{item}_{visit}", visits: m0}

populations:
  optimised: {label: those who took part in IBD-BOOST OPTIMISE, where: opti}

variables:
  randomised: {label: Date of randomisation, type: date}
  withdrew_consent: {label: Withdrew consent to use of data, levels: &yes_no [Yes, No]}

  # 6.1
  gender:
    label: Gender
    levels: {1: Male, 2: Female, 3: Prefer not to say, 4: Prefer to self-describe}
  age: {label: Age (years), range: [18, 100]}
  bmi:
    label: BMI (kg/m²)
    range: [12, 70]
    bands:
      Underweight (<18.5 kg/m²): null
      Normal weight (18.5 – 24.9 kg/m²): 18.5
      Overweight/Obese (≥25.0 kg/m²): 25
  smoking: {label: Smoking habits, levels: {1: Never, 2: Ex, 3: Current}}
  alcohol: {label: Alcohol consumption (units/week), range: [0, 200]}
  ethnicity: {label: Ethnicity, levels: {1: White, 2: Mixed, 3: Asian, 4: Black, 5: Other}}
  employment:
    label: Employment
    levels: {1: Full-time, 2: Part-time, 3: Student, 4: Retired, 5: Unemployed, 6: Self-employed,
             7: Homemaker, 8: Unemployed due to illness/disability}
  education:
    label: Education
    levels:
      1: No formal education
      2: Secondary school (GCSE)
      3: Sixth form (AS/A-levels)
      4: Further education (Vocational courses/apprenticeships/diplomas)
      5: Higher education – University Degrees
  relationship:
    label: Relationship status
    levels: {1: Married/Civil partnership, 2: Living with partner, 3: Widowed, 4: Divorced/Separated,
             5: Single, 6: With a partner (but not living together)}
  classification:
    label: IBD Classification
    levels:
      1: Crohn's disease or Crohn's colitis
      2: Intermediate colitis, IBD unclassified or other type of IBD
      3: Ulcerative colitis
      4: Not sure
  ibs: {score: rome4_ibs.met, label: Rome IV IBS criteria met}
  operation: {label: Operation history, levels: *yes_no}
  stoma: {label: Stoma, levels: *yes_no}
  pouch: {label: Pouch, levels: *yes_no}
  fistula: {label: Fistula, levels: *yes_no}
  biologics: {label: Biologic medications, levels: *yes_no}
  medications: {label: IBD medications, levels: *yes_no}
  mental_health: {label: Mental health conditions, levels: *yes_no}
  physical_health: {label: Physical health conditions, levels: *yes_no}
  pregnant: {label: Pregnant, levels: *yes_no}
  duration: {label: Duration of IBD (years), range: [0, 90]}

  # 6.5
  diagnosis: {label: Diagnosis, column: diagnosis_n, levels: {1: Crohn's disease, 2: Other IBD}}
  opti: {label: Took part in OPTIMISE, levels: *yes_no}
  promis_pain: {label: PROMIS pain, column: p_b}
  promis_fatigue: {label: PROMIS fatigue, column: f_b}
  promis_incontinence: {label: PROMIS incontinence, column: i_b}
  facilitator: {label: facilitator, type: text, table: platform, arms: intervention}

  # 6.8
  calprotectin: {label: Faecal calprotectin (µg/g), range: [0, null]}
  remission: {label: IBD in remission, when: 'calprotectin < 200 and control["m0"] >= 13'}
  in_remission:
    label: IBD in remission
    cases: {In remission at baseline: remission, Not in remission at baseline: otherwise}
  depressed:
    label: PHQ-9
    cases: {Depressed at baseline: 'depression["m0"] >= 10', Not depressed at baseline: otherwise}

  # 6.2
  clicked: {label: Clicked the link, levels: *yes_no, table: platform, arms: intervention}
  commenced: {label: Commenced the intervention, levels: *yes_no, table: platform, arms: intervention}
  sessions: {label: Online sessions completed, range: [0, 12], table: platform, arms: intervention}
  adhered:
    label: Adhered to the intervention
    when: clicked and commenced and sessions >= 4
    arms: intervention

  # 7.5 and Table 17
  joined: {label: Randomised into the trial, when: recorded(arm)}
  cbrq_scored: {label: CBRQ, visits: follow-up, expr: all_or_nothing + avoidance}

outcomes:
  # 4.2.1
  ibdq: {score: ukibdq.total, label: UK-IBDQ}
  relief:
    label: Global Rating of Symptom Relief
    column: global_relief_{visit}
    <<: &rating {visits: follow-up, range: [0, 10], better: higher, decimals: 2}

  # 4.2.2
  satisfaction: {label: Satisfaction with results, column: "global_satif_{visit}", <<: *rating}
  pain_current: {score: pain_nrs.current, label: Current pain intensity}
  pain_least: {score: pain_nrs.least, label: Least pain intensity}
  pain_worst: {score: pain_nrs.worst, label: Worst pain intensity}
  pain_average: {score: pain_nrs.average, label: Average pain intensity}
  incontinence: {score: vaizey.total, label: Vaizey Incontinence Score}
  fatigue: {score: ibdf.total, label: IBD-Fatigue Score}
  control: {score: ibd_control.total, label: IBD-Control-score}
  control_vas: {score: ibd_control.vas, label: IBD-Control VAS Score}
  stability: {score: ibd_control.stability}
  utility:
    label: EQ-5D-5L index (utility score)
    utility:
      questionnaire: eq5d5l
      file: eq5d5l_to_3l.csv
      age: age
      sex: {variable: gender, male: 1, female: 2}
    better: higher
    decimals: 3
  health: {label: EQ-VAS, column: "eqvas_{visit}", range: [0, 100], better: higher}
  mobility:
    score: eq5d5l.mobility
    label: EQ-5D-5L mobility
    bands: &problems {1 no problems: 1, 2 slight problems: 2, 3 moderate problems: 3,
                      4 severe problems: 4, 5 extreme problems: 5}
  self_care: {score: eq5d5l.self_care, label: EQ-5D-5L self-care, bands: *problems}
  activities: {score: eq5d5l.usual_activities, label: EQ-5D-5L usual activities, bands: *problems}
  discomfort: {score: eq5d5l.pain, label: EQ-5D-5L pain/discomfort, bands: *problems}
  anxiety: {score: eq5d5l.anxiety, label: EQ-5D-5L anxiety/depression, bands: *problems}

  # 4.3
  perceptions: {score: bipq.total, label: BIPQ}
  efficacy: {score: semcd.total, label: Self-efficacy}
  all_or_nothing: {score: cbrq.all_or_nothing, label: All-or-nothing behaviour}
  avoidance: {score: cbrq.avoidance, label: Avoidance/resting behaviour}
  depression: {score: phq9.total, label: PHQ-9}
  visceral: {score: vsi.total, label: VSI}

  # 7.5
  retained: {label: Retained, visits: follow-up, when: "recorded(ibdq, relief)"}

analyses:
  primary:                                                                        # 6.5
    outcomes: [ibdq, relief]
    alpha: 0.025
    alpha_at: m6
    <<: &model
      method: mmrm
      adjust: &covariates
        [baseline, diagnosis, opti, promis_pain, promis_fatigue, promis_incontinence, age, gender]
      cluster: facilitator
      covariance_by_arm: true
      df: satterthwaite
      fallback:
        - {label: 1, drop: &promis [promis_pain, promis_fatigue, promis_incontinence]}
        - {label: 2, adjust: *covariates, cluster: null, covariance_by_arm: false}
        - {label: 3, drop: *promis}
        - {label: 4a, drop: gender}
        - {label: 4b, drop: age}
        - {label: 4c, drop: opti}
        - {label: 4d, drop: diagnosis}
        - {label: 5, method: ancova, adjust: []}
  secondary:                                                                      # 6.6
    <<: *model
    outcomes: [pain_average, incontinence, fatigue, control, control_vas, utility, satisfaction]
    transform: {}     # such as {incontinence: sqrt}, if Figure S2 calls for it
  exploratory: {<<: *model, outcomes: [pain_current, pain_least, pain_worst]}     # 7.2.1
  subgroups:                                                                      # 6.8
    label: Subgroup analyses
    method: subgroups
    analysis: primary
    moderators: [in_remission, depressed, visceral, ibs]
    visits: m6
    alpha: 0.05
  mediation:                                                                      # 6.9
    method: mediation
    outcomes: [ibdq, relief]
    mediators: &mediators [perceptions, efficacy, all_or_nothing, avoidance, depression, visceral]
    visit: m6
    adjust: [baseline, age, gender, duration, diagnosis]
    standardise: true
    bootstrap: 1000
  imputed:                                                                        # 6.10.1
    label: Multiple imputation
    method: imputation
    analysis: primary
    auxiliary:
      candidates: &others
        [bmi, smoking, alcohol, ethnicity, employment, education, relationship, duration, ibs,
         remission, pain_average, incontinence, fatigue, control, utility, ibdq, perceptions,
         efficacy, all_or_nothing, avoidance, depression, visceral]
      ordered: education
      threshold: 0.4
    scenarios:
      mar: {}
      worse25: {worse: 0.25}
      worse50: {worse: 0.5}
      worse75: {worse: 0.75}
      worse100: {worse: 1}
      apart25: {worse: {intervention: 0.25}, better: {control: 0.25}}
      apart50: {worse: {intervention: 0.5}, better: {control: 0.5}}
      apart75: {worse: {intervention: 0.75}, better: {control: 0.75}}
      apart100: {worse: {intervention: 1}, better: {control: 1}}
  optimise:                                                                       # 6.10.2
    label: IBD-BOOST OPTIMISE participants
    method: mmrm
    outcomes: [ibdq, relief]
    population: optimised
    adjust: [baseline, diagnosis, age, gender]
    alpha: 0.025
    alpha_at: m6
    fallback: [{drop: gender}, {drop: age}, {drop: diagnosis}, {method: ancova, adjust: []}]
  cace:                                                                           # 7.1.1
    label: Complier average causal effect
    method: cace
    outcomes: [ibdq, relief]
    visit: m6
    complied: adhered
    adjust: [baseline]
    predictors: [baseline, age, diagnosis]
    cluster: facilitator
  swat_recruitment:                                                               # 7.5
    label: "SWAT: recruitment"
    <<: &swat {method: logistic, substudy: swat}
    outcomes: joined
    not_in_trial: No
  swat_retention: {<<: *swat, label: "SWAT: retention", outcomes: retained}
  swat_adjusted: {<<: *swat, label: "SWAT: retention, adjusted", outcomes: retained, adjust: arm}

displays:
  fig-flow:                                                                       # Appendix 5
    kind: consort
    title: Flow of participants through the trial
    visit: m6
    not_received: {variable: commenced, levels: {No: Did not commence}}

  # Appendix 4
  tbl-characteristics:
    kind: summary
    title: Baseline demographic and clinical characteristics
    rows: [gender, age, bmi.band, smoking, alcohol, ethnicity, employment, education, relationship,
           classification, ibs, operation, stoma, pouch, fistula, biologics, medications,
           mental_health, physical_health, pregnant]
  tbl-baseline:
    kind: summary
    title: Baseline outcome values
    stub: Outcomes
    rows:
      - ibdq
      - heading: Numeric Pain Rating Scale
        rows: [pain_current, pain_least, pain_worst, pain_average]
      - [incontinence, fatigue, control, control_vas, remission, utility]
      - &domains [mobility.band, self_care.band, activities.band, discomfort.band, anxiety.band]
  tbl-6-months:
    title: Primary and secondary trial outcomes at 6 months post-randomisation assessment
    visits: m6
    <<: &outcomes
      kind: effects
      analysis: [primary, secondary]
      stub: Outcomes
      outcomes: {ibdq: , relief: Global Rating Symptom Relief, pain_average: , incontinence: ,
                 fatigue: , control: , control_vas: , utility: }
      headings: {Numeric Pain Rating Scale: pain_average}
      arm_cells: &arm_cells
        "Included in analysis, n (%)": "{n} ({percent})"
        Mean (SD): "{mean} ({sd})"
      effect_cells: &effect_cells
        Treatment effect (95% CI): "{estimate} ({ci_low} to {ci_high})"
        p-value: "{p}"
      notes: SD, standard deviation.
  tbl-12-months:
    <<: *outcomes
    title: Primary and secondary trial outcomes at 12 months post-randomisation assessment
    visits: m12
  tbl-exploratory:
    kind: summary
    title: Exploratory outcomes at 6- and 12-months post-randomisation assessment, by treatment arm
    visits: {m6: Six months post-randomisation, m12: Twelve months post-randomisation}
    arms: &arms {intervention: Intervention arm, control: Control arm}
    columns: [{by: [visit, arm]}]
    cells: {n (%): "{n} ({percent})", Summary measure: "{mean} ({sd})"}
    suffixes: {continuous: ", mean (SD)", categorical: ", n (%)"}
    rows:
      - {heading: Numerical pain rating scale, rows: [pain_current, pain_least, pain_worst]}
      - {heading: EQ-5D-5L domains, rows: *domains}
    notes: >-
      SD, standard deviation. For pain, n (%) counts those who gave a rating, out of everyone in
      the arm.
  tbl-mediation-perceptions:
    <<: &mediation
      kind: mediation
      analysis: mediation
      outcomes: {ibdq: UK-IBDQ, relief: Global Rating of Symptom Relief (GRSR)}
      names: {intervention: Intervention, relief: GRSR, perceptions: Mediator, efficacy: Mediator,
              all_or_nothing: Mediator, avoidance: Mediator, depression: Mediator, visceral: Mediator}
    number: 6
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: illness perceptions)
    mediators: perceptions
  tbl-mediation-efficacy:
    <<: *mediation
    number: 7
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: self-efficacy)
    mediators: efficacy
  tbl-mediation-all-or-nothing:
    <<: *mediation
    number: 8
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: all-or-nothing thinking)
    mediators: all_or_nothing
  tbl-mediation-avoidance:
    <<: *mediation
    number: 9
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: avoidance/resting behaviour)
    mediators: avoidance
  tbl-mediation-depression:
    <<: *mediation
    number: 10
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: depression symptom severity)
    mediators: depression
  tbl-mediation-visceral:
    <<: *mediation
    number: 11
    title: >-
      Results of causal mediation analysis investigating direct, indirect, and total effects of the
      intervention on primary trial outcomes six months after randomisation (mediator: illness-specific anxiety)
    mediators: visceral
  tbl-subgroups:
    kind: subgroups
    title: >-
      Subgroup analysis investigating the effect of characteristics at baseline on the relationship
      between intervention and each primary trial outcome
    analysis: subgroups
    outcomes: {ibdq: UK-IBDQ, relief: Global rating of symptom relief}
    labels: {ibs: IBS – ROME IV Criteria}
    arms: {intervention: Intervention, control: Usual care}
    arm_cells:
      Numbers included in analysis: "{n} ({percent})"
      Group-level summary data: "{mean} ({sd})"
    effect_cells:
      Treatment effect (95% CI): "{estimate} ({ci_low} to {ci_high})"
      p-value: "{p_interaction}"
    notes: >-
      Remission is faecal calprotectin under 200 µg/g with an IBD-Control score of 13 or more.
      Depression is a PHQ-9 score of 10 or more. The Rome IV criteria are weekly abdominal pain for
      at least 6 months, with two or more of: a relation to opening the bowels, a change in
      frequency, and a change in the stools' appearance.
  tbl-sensitivity-ibdq:
    title: Sensitivity analyses UK-IBDQ
    outcome: ibdq
    <<: &sensitivity
      kind: estimates
      visit: m6
      effect_cells:
        δ: "{delta}"
        Treatment effect est.: "{estimate}"
        95% CI: "{ci_low} to {ci_high}"
        p-value: "{p}"
      rows:
        - {label: Primary analysis (MAR), analysis: primary}
        - label: MNAR worse than observed
          analysis: imputed
          rows:
            - {label: MI δ₁=25%, level: worse25, visit: m6}
            - {label: MI δ₁=50%, level: worse50, visit: m6}
            - {label: MI δ₁=75%, level: worse75, visit: m6}
            - {label: MI δ₁=100%, level: worse100, visit: m6}
            - {label: MI δ₂=25%, level: worse25, visit: m12}
            - {label: MI δ₂=50%, level: worse50, visit: m12}
            - {label: MI δ₂=75%, level: worse75, visit: m12}
            - {label: MI δ₂=100%, level: worse100, visit: m12}
        - label: MNAR worse than observed, CAU better than observed
          analysis: imputed
          rows:
            - {label: MI δ₁=25%, level: apart25, visit: m6}
            - {label: MI δ₁=50%, level: apart50, visit: m6}
            - {label: MI δ₁=75%, level: apart75, visit: m6}
            - {label: MI δ₁=100%, level: apart100, visit: m6}
            - {label: MI δ₂=25%, level: apart25, visit: m12}
            - {label: MI δ₂=50%, level: apart50, visit: m12}
            - {label: MI δ₂=75%, level: apart75, visit: m12}
            - {label: MI δ₂=100%, level: apart100, visit: m12}
        - {label: Sample including patients with medical optimisation, analysis: optimise}
      notes:
        - >-
          The δ₂ rows give the effect at 12 months, and all others that at 6 months. δ is added to
          imputed values in the intervention arm; the control arm has the same δ in the first block
          and its opposite in the second. Each scenario shifts both visits, by that percentage of
          the overall mean change from baseline (of the overall mean, for the global rating).
        - >-
          CAU, care as usual; MAR, missing at random; MI, multiple imputation; MNAR, missing not at
          random.
  tbl-sensitivity-relief: {<<: *sensitivity, title: Sensitivity analyses GRSR, outcome: relief}
  tbl-cace:
    kind: estimates
    title: >-
      Complier-averaged causal effect (CACE) analysis estimating the difference, on average, between
      compliant participants who were randomly assigned to the intervention arm and participants in
      the control arm who would have complied with treatment had they been randomised to the
      intervention arm
    rows: {analysis: cace, label: "", level: ""}
    effect_cells: &cace_cells
      "Included in analysis, n (%)": "{n} ({percent})"
      Effect estimate (95% CI): "{estimate} ({ci_low} to {ci_high})"
      p-value: "{p}"
  tbl-harms:
    kind: harms
    title: >-
      Frequency and percentage of adverse effects (AEs) and serious adverse effects (SAEs)
      considered related and unrelated to the trial intervention, stratified by trial arm
    table: events
    stub: AE outcome
    arms: *arms
    cells: {n (%): "{n} ({percent})"}
    missing: footnote
    rows:
      - {heading: AEs, rows: term}
      - heading: SAEs
        where: serious
        rows:
          - category
          - {label: Total number of serious adverse events, cell: "{n_events}"}
          - label: Number of participants experiencing one or more SAE possibly related to the trial
            where: related
          - label: Number of participants experiencing one or more SAE not related to the trial
            where: not related
    notes: >-
      AE, adverse event: any clinical change, disease or disorder during the trial, whatever its
      cause, and including serious ones. SAE, serious adverse event: one with an outcome listed
      here. {@tbl-events} counts events as well as participants.
  tbl-completeness:
    kind: summary
    title: Number and percent of participants who gave data for each measurement, by treatment arm
    columns: [total, arm]
    visits: follow-up
    levels: false
    continuous: &count "{n} ({percent}%)"
    categorical: *count
    suffixes: {continuous: "", categorical: ""}
    rows:
      - heading: Baseline Characteristics
      - [gender, age, bmi, smoking, alcohol, ethnicity, employment, education, relationship,
         classification]
      - {variable: ibs, label: Rome IV IBS criteria met, visits: m0}
      - heading: Outcome measurements
      - {variable: ibdq, label: UK IBDQ}
      - {variable: relief, label: Global rating symptom relief}
      - {variable: satisfaction, label: Satisfaction of the IBD-BOOST program}
      - {variable: pain_average, label: Numerical pain rating scale (NRS)}
      - [incontinence, fatigue]
      - {variable: control, label: IBD-Control Score}
      - {variable: control_vas, label: IBD-Control Score VAS}
      - [mobility, self_care, activities, discomfort, anxiety, depression, efficacy, perceptions,
         visceral, cbrq_scored]
    notes: >-
      A questionnaire counts if it could be scored: both subscales for the CBRQ, and average pain
      for the NRS.
  tbl-swat:
    kind: estimates
    title: SWAT analysis
    arms: [standard, brief]
    arm_cells:
      "Included in analysis, n (%)": "{n} ({percent})"
      "‘yes’, n (%)": "{n_events} ({percent_events})"
    effect_cells: {Odds ratio: "{estimate}", 95% CI: "{ci_low} to {ci_high}", p-value: "{p}"}
    rows: &swat_rows
      - {label: Randomised (yes/no), analysis: swat_recruitment}
      - {label: Retained 6m (yes/no), analysis: swat_retention, visit: m6}
      - {label: Retained 12m (yes/no), analysis: swat_retention, visit: m12}
      - {label: Retained 6m (yes/no) adjusted, analysis: swat_adjusted, visit: m6}
      - {label: Retained 12m (yes/no) adjusted, analysis: swat_adjusted, visit: m12}
    notes: >-
      PIL, patient information leaflet; SWAT, study within a trial. Recruitment is among
      those invited, and retention among those randomised.

  # 7.4
  fig-ibdq: {kind: violin, title: UK-IBDQ at each follow-up, outcome: ibdq, visits: follow-up}
  fig-relief: {kind: violin, title: Global rating of symptom relief at each follow-up, outcome: relief}
  fig-paths-ibdq:
    kind: paths
    title: Mediation of the effect on the UK-IBDQ
    analysis: mediation
    outcomes: ibdq
  fig-paths-relief:
    kind: paths
    title: Mediation of the effect on the global rating of symptom relief
    analysis: mediation
    outcomes: {relief: GRSR}
  fig-subgroups: {kind: forest, title: Treatment effects within subgroups, analysis: subgroups}

  # What the SAP's prose asks for, with no draft table
  tbl-adherence:                                                                  # 6.2
    kind: summary
    number: S1
    title: Adherence to the intervention
    arms: intervention
    rows:
      - {variable: [clicked, commenced], level: Yes}
      - {variable: sessions, cell: "{median} ({q1} to {q3})"}
      - {variable: adhered, level: Yes}
    notes: Adherence is clicking the link, commencing, and completing at least four sessions.
  tbl-other-effects:                                                              # 4.2.2, 7.2.1
    kind: effects
    number: S2
    title: Satisfaction, and the exploratory pain outcomes
    analysis: [secondary, exploratory]
    outcomes: [satisfaction, pain_current, pain_least, pain_worst]
    arm_cells: {n: "{n}", Mean (SD): "{mean} ({sd})"}
    effect_cells: *effect_cells
  tbl-other-measures:                                                             # 4.2.2
    kind: summary
    number: S3
    title: Stability of bowel symptoms, and the EQ-VAS
    visits: all
    rows: [stability.band, health]
  tbl-mediators:                                                                  # 6.9
    kind: summary
    number: S4
    title: Mediators and primary outcomes, with their missing values
    visits: [m0, m6]
    cells: {Mean (SD): "{mean} ({sd})", "Missing, n (%)": "{missing} ({percent_missing})"}
    rows: [*mediators, ibdq, relief]
  tbl-events:                                                                     # 7.3
    kind: harms
    number: S5
    title: Adverse events and participants with them, by relation to the trial
    table: events
    rows:
      - label: Any adverse event
        rows: &relation
          - {label: Possibly related, where: related}
          - {label: Not related, where: not related}
      - {label: Any serious adverse event, where: serious, rows: *relation}
  tbl-missingness:                                                                # 6.10.1
    kind: missingness
    number: S6
    title: Baseline predictors of a missing primary outcome
    outcomes: [ibdq, relief]
    predictors: [arm, diagnosis, opti, promis_pain, promis_fatigue, promis_incontinence, age, gender,
                 bmi, smoking, alcohol, duration, ibs, remission, ibdq, pain_average, incontinence,
                 fatigue, control, depression]
  tbl-imputations: {kind: imputations, number: S7, title: The imputation models, analysis: imputed}
  tbl-cace-check:                                                                 # 7.1.1
    kind: estimates
    number: S8
    title: The complier average causal effect by two methods
    rows:
      - {analysis: cace, label: UK-IBDQ, outcome: ibdq}
      - {analysis: cace, label: Global Rating of Symptom Relief, outcome: relief}
    effect_cells: *effect_cells
  tbl-swat-risks:
    kind: estimates
    number: S9
    title: The SWAT's effects as risk differences and risk ratios
    rows: *swat_rows
    effect_cells:
      Risk difference, percentage points (95% CI): "{rd} ({rd_ci_low} to {rd_ci_high})"
      Risk ratio (95% CI): "{rr} ({rr_ci_low} to {rr_ci_high})"
    notes: >-
      Differences are Brief PIL minus Standard PIL. Adjusted risks are standardised over those
      analysed.
  tbl-sample-size:
    kind: sample_size
    number: S10
    title: Power and sample size, recomputed from the SAP's assumptions
    notes: The difference is a standardised effect size. A cluster is one facilitator's participants.
  fig-residuals:                                                                  # 6.6
    kind: residuals
    number: S1
    title: Residuals of the primary models
    analysis: primary
  fig-residuals-symptoms:
    kind: residuals
    number: S2
    title: "Residuals of the secondary models: symptoms"
    analysis: secondary
    outcomes: [pain_average, incontinence, fatigue]
  fig-residuals-others:
    kind: residuals
    number: S3
    title: "Residuals of the secondary models: control, utility and satisfaction"
    analysis: secondary
    outcomes: [control, control_vas, utility, satisfaction]
  fig-missing:                                                                    # 6.10.1
    kind: missingness_chart
    number: S4
    title: Patterns of missing primary outcomes
    outcomes: [ibdq, relief]
    show: patterns
  fig-tipping-ibdq:
    <<: &tipping {kind: tipping, analysis: imputed, visit: m6}
    number: S5
    title: Tipping point for the UK-IBDQ at 6 months
    outcome: ibdq
  fig-tipping-relief:
    <<: *tipping
    number: S6
    title: Tipping point for the global rating of symptom relief at 6 months
    outcome: relief

submission:       # a choice of ours: the SAP does not say what goes in the paper
  main: [fig-flow, tbl-characteristics, tbl-6-months, tbl-12-months, tbl-harms, fig-subgroups]

abbreviations:
  AE: adverse event
  BIPQ: Brief Illness Perception Questionnaire
  BMI: body mass index
  CBRQ: Cognitive and Behavioural Responses to Symptoms Questionnaire
  EQ-5D-5L: five-level EuroQol questionnaire
  EQ-VAS: EuroQol visual analogue scale
  GCSE: General Certificate of Secondary Education
  GRSR: Global Rating of Symptom Relief
  IBD: inflammatory bowel disease
  IBD-BOOST:
  IBS: irritable bowel syndrome
  MAR: missing at random
  MI: multiple imputation
  NRS: numerical rating scale
  PHQ-9: Patient Health Questionnaire, 9 items
  PIL: patient information leaflet
  PROMIS: Patient-Reported Outcomes Measurement Information System
  SAE: serious adverse event
  SWAT: study within a trial
  UK-IBDQ: UK Inflammatory Bowel Disease Questionnaire
  VAS: visual analogue scale
  VSI: Visceral Sensitivity Index

interpretations:
  - section: Sample size
    text: >-
      The SAP's 86.4% power follows from 22 participants a facilitator (352 among 16), and not from
      the 21 that it states. Both are shown. As in the SAP, the design effect of 22 a facilitator
      is kept when the size is then adjusted for baseline and for loss.
  - section: UK-IBDQ
    text: >-
      A higher score is worse, as in section 4.2.1; section 5.1 says the opposite. The SAP does not
      give the five domains' items, so up to 4 missing items take the mean of the whole scale and
      the limit for each domain is not applied. Nor does it say which three items allow 999. It
      scores 1 on any item but the reversed items 6 and 21, where it stops the analysis as an error.
  - section: Missing items
    text: >-
      The prose's rules govern, and not Appendix 3's code, in which a missing item counts as 0 or
      makes the score missing. A missing item takes the mean of the participant's answered items in
      that scale. The PHQ-9 is pro-rated with up to 2 missing items, and is missing beyond that. A
      filled-in Vaizey item is capped at that item's maximum.
  - section: Codes that the SAP leaves open
    text: >-
      VSI items are stored as 1 to 6 and score 5 to 0, as in section 6.8; Appendix 3's code adds them
      as they stand. CBRQ items are stored as 1 to 5, as the stated ranges imply. IBD-Control item 3
      is taken to be stored as 0 for worse, 1 for no change and 2 for better.
  - section: Rome IV criteria
    text: A form with blanks is classified if no answer to them could change the result.
  - section: Remission
    text: >-
      Remission is calprotectin under 200 µg/g with an IBD-Control score of 13 or more, as in section
      6.8; Appendix 3's "<13" is a slip. Someone who fails either is not in remission, even if the
      other is missing.
  - section: EQ-5D-5L
    text: >-
      The table that maps health states to 3L utilities is an input of the plan. Age at baseline and
      gender choose its column at every visit; where gender is neither male nor female, the utility
      is the mean of the two.
  - section: Primary model
    text: >-
      The facilitator effect is in the intervention arm only. There is no random intercept for
      participants, as each arm has its own unstructured residual matrix. A facilitator variance
      estimated at 0 is a converged fit. Step 4 of the ladder drops one covariate at a time, and
      step 5's t-test is made at each visit.
  - section: Significance levels
    text: >-
      The two primary outcomes are tested at 2.5% at 6 months, and their intervals stay at 95%. At 12
      months they are secondary outcomes.
  - section: Subgroups
    text: >-
      The likelihood-ratio test refits both models by maximum likelihood, as REML likelihoods with
      different fixed effects cannot be compared, and both hold the moderator's main effect. Effects
      within subgroups are from the REML fit, at 6 months. The SAP adds one interaction term, so the
      difference between subgroups, and its test, draw on both visits. The VSI is continuous.
  - section: Mediation
    text: >-
      The models are single-level (revision 0.9). The global rating has no baseline, and is
      standardised by its pooled SD at 6 months. Type of IBD is the stratification factor.
  - section: Multiple imputation
    text: >-
      δ is a fraction of the absolute overall mean change, applied in the outcome's worse direction
      (its better one, for controls in the second scenario). The global rating is itself a change,
      so its δ is a fraction of its overall mean. The δ₁ rows give the effect at 6 months and the δ₂
      rows that at 12. Values are imputed in each arm separately, and are not held to their range.
      The SAP names no candidate auxiliary variables, so the plan lists the baseline measures.
  - section: OPTIMISE
    text: >-
      The analysis is of those who took part in OPTIMISE, by the model of the ladder's step 3, in
      which taking part is no longer a covariate.
  - section: CACE
    text: >-
      The SAP does not name the predictors of compliance. The plan uses the outcome at baseline, age
      and diagnosis. Those in the intervention arm whose adherence is unknown are left out. Limits
      use the t distribution on one less than the number of facilitators, as normal limits are too
      narrow with so few. Table 15 has a row for each primary outcome.
  - section: SWAT
    text: >-
      The SAP does not define retention. It is taken as giving either primary outcome at that visit,
      among those randomised. Odds ratios are for the brief leaflet against the standard one.
  - section: Tables
    text: >-
      "Included in analysis" counts those with the outcome at that visit, and a footnote gives the
      number in the model. Satisfaction, which Tables 3 and 4 omit, is in Table S2. Table 16 counts
      participants. The flow diagram is the standard one.

simulation:
  participants: 740
  recruitment_days: 600
  dropout: 0.2
  dropout_correlated_with: {age: -0.2}
  substudies: {swat: 2400}
  events: {events: {mean: 0.25, days: 365}}
  variables:
    gender: {shares: {1: 0.32, 2: 0.66, 3: 0.01}}
    age: {mean: 49, sd: 14, whole: true, missing: 0}
    bmi: {mean: 27, sd: 5}
    smoking: {shares: {1: 0.55, 2: 0.37}}
    alcohol: {mean: 6, sd: 5}
    ethnicity: {shares: {1: 0.92}}
    employment: {shares: {1: 0.4, 2: 0.15, 4: 0.2}}
    education: {shares: {1: 0.02, 5: 0.5}}
    relationship: {shares: {1: 0.5, 3: 0.03}}
    classification: {shares: {1: 0.52, 2: 0.05, 3: 0.42}}
    diagnosis: {shares: {1: 0.52}, missing: 0, correlated_with: {classification: 0.99}}
    opti: {shares: {Yes: 0.08}, missing: 0}
    operation: {shares: {Yes: 0.4}}
    stoma: &rare {shares: {Yes: 0.06}}
    pouch: *rare
    fistula: *rare
    pregnant: {shares: {Yes: 0.01}}
    medications: {shares: {Yes: 0.8}}
    duration: {mean: 16, sd: 9}
    calprotectin: {mean: 150, sd: 110}
    facilitator: {values: 16}
    clicked: {shares: {Yes: 0.97}, missing: 0, correlated_with: {sessions: -0.95}}
    commenced: {shares: {Yes: 0.92}, missing: 0, correlated_with: {sessions: -0.95, clicked: 0.99}}
    sessions: {mean: 5, sd: 3.5, whole: true, missing: 0}
    events.serious: {shares: {Yes: 0.2}}
    events.related: {shares: {Yes: 0.1}}
    events.category: {shares: {2: 0.6, 4: 0}}
    events.term: {values: 6}
    ibdq:
      mean: 64
      sd: 13
      effects: {intervention: [-6, -5], control: [-2.5, -2.5]}
      cluster: &icc {variable: facilitator, icc: 0.04}
      correlated_with: {perceptions: 0.55, depression: 0.4}
    relief: {mean: 3.8, sd: 2.3, whole: true, effects: {intervention: [0.7, 0.5]}, cluster: *icc,
             correlated_with: {efficacy: 0.3}}
    satisfaction: {mean: 5, sd: 2.4, whole: true, effects: {intervention: 1.5}}
    pain_current: {mean: 2.5, sd: 1.8}
    pain_least: {mean: 1.5, sd: 1.2}
    pain_worst: {mean: 5.5, sd: 2}
    pain_average: {mean: 3.5, sd: 1.7, effects: {intervention: -0.3}}
    incontinence: {mean: 9, sd: 4, effects: {intervention: -0.8}}
    fatigue: {mean: 9, sd: 2.8, effects: {intervention: -0.4}}
    control: {mean: 10.5, sd: 3.5}
    health: {mean: 65, sd: 17, whole: true}
    perceptions: {mean: 42, sd: 11, effects: {intervention: -4}}
    efficacy: {mean: 5.8, sd: 1.7, effects: {intervention: 0.5}}
    depression: {mean: 9, sd: 5, effects: {intervention: -1}}
    visceral: {mean: 38, sd: 15, effects: {intervention: -3}}
