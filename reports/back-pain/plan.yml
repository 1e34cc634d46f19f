# The statistical analysis plan (version 1.0) of the Low Back Pain Repository.
# Numbers in comments are the SAP's sections. Its trials' data are not public: see README.md.
format: 1
trial:
  title: Low Back Pain Repository
  subtitle: Who benefits most from treatments that therapists deliver
  credit: >-
    This report follows version 1.0 of the statistical analysis plan for “Improving outcomes from
    the treatment of back pain”, by Hee and Jordan. It is an example, and is not the programme's
    own report.

data:                                         # 3: a frozen cut, made as repository.yml says
  participants: {file: cuts/final.sqlite, sheet: participants}
  visits: {file: cuts/final.sqlite, sheet: visits, visit: visit}

arms:                                         # Table 6.1
  levels:
    exercise: Exercise
    graded_activity: Graded activity
    acupuncture: Acupuncture
    manual_therapy: Manual therapy
    physiotherapy: Individual physiotherapy
    advice: Advice or education
    cbt: Cognitive behavioural
    sham_acupuncture: Sham acupuncture
    sham_electrotherapy: Sham electrotherapy
    mock_tens: Mock TENS
    sham_advice: Sham advice or education
    gp: General practitioner
    waiting_list: Waiting list
  groups:
    intervention: {label: Intervention, of: [active, passive, psychological]}
    active: {label: Active physical, of: [exercise, graded_activity]}
    passive: {label: Passive physical, of: [acupuncture, manual_therapy, physiotherapy]}
    psychological: {label: Psychological, of: [advice, cbt]}
    control: {label: Control, of: [sham, usual]}
    sham: {label: Sham, of: [sham_acupuncture, sham_electrotherapy, mock_tens, sham_advice]}
    usual: {label: Usual care, of: [gp, waiting_list]}

visits:                                       # Table 7.1
  baseline: {label: Baseline, baseline: true, day: 0}
  short: {label: Short term, day: 91}
  mid: {label: Mid term, day: 183}
  long: {label: Long term, day: 365}

economics: {trial: trial, died: died}

variables:
  trial:
    label: Trial
    levels: {alder: Alder, birch: Birch, cedar: Cedar, elm: Elm, fir: Fir, hazel: Hazel,
             larch: Larch, maple: Maple, oak: Oak, pine: Pine, rowan: Rowan, willow: Willow}
  died: {label: Day of death, range: [0, null]}
  # 5.1, 5.2 and Table 9.1
  age: {label: Age (years), range: [18, 110]}
  sex: {label: Sex, levels: {female: Female, male: Male}}
  ethnicity: {label: Ethnicity, levels: {white: White, other: Other}}
  education: {label: Education, levels: {school: School, further: Further, degree: Degree}}
  bmi: {label: Body mass index (kg/m²), range: [10, 90]}
  employment:
    label: Employment
    levels: {working: Working, sick_leave: On sick leave, not_working: Not working}
  previous_treatment: {label: Previous treatment, levels: [No, Yes]}
  narcotics: {label: Use of narcotics, levels: [No, Yes]}
  expectation: {label: Treatment expectation, range: [0, 10]}
  # 4.3.2 and 5.3.5, at baseline. A source with no `cuts` is divided at its tertiles.
  depression:
    label: Depression
    levels: &risk {low: Low, moderate: Moderate, high: High}
    better: lower
    harmonise: &depression
      trial: trial
      sources:
        - {variable: dass_depression, cuts: [10, 21]}
        - {variable: hads_depression, cuts: [8, 11]}
        - {variable: mzdi, cuts: [17, 34]}
        - {variable: bdi, cuts: [10, 19]}
        - cesd
        - mcs
        - {variable: eq5d_anxiety, cuts: [2, 3]}
  anxiety:
    label: Anxiety
    levels: *risk
    better: lower
    harmonise: &anxiety
      trial: trial
      sources:
        - {variable: dass_anxiety, cuts: [8, 15]}
        - {variable: hads_anxiety, cuts: [8, 11]}
        - mcs
        - {variable: eq5d_anxiety, cuts: [2, 3]}
  fear:
    label: Fear avoidance
    levels: *risk
    better: lower
    harmonise: {trial: trial, sources: [fabq_physical, tsk, albpsq_fear, bbq]}
  catastrophising:
    label: Catastrophising
    levels: *risk
    better: lower
    harmonise: {trial: trial, sources: [csq_catastrophising, prss_catastrophising]}
  coping:
    label: Coping
    levels: *risk
    better: higher
    harmonise: {trial: trial, sources: [csq_coping, prss_coping, pseq]}
  sensory:
    label: Sensory perception
    levels: *risk
    better: lower
    harmonise: {trial: trial, sources: [mcgill_sensory, ses_sensory, mspq]}
  affective:
    label: Affective perception
    levels: *risk
    better: lower
    harmonise: {trial: trial, sources: [mcgill_affective, ses_affective]}

outcomes:
  # 4.1
  rmdq: {label: RMDQ, table: visits, range: [0, 24], better: lower}
  ffbhr: {label: FFbHR, table: visits, range: [0, 100], better: higher}
  cpg_disability: {label: CPG disability, table: visits, range: [0, 100], better: lower}
  # 4.2
  vas_average: {label: VAS average, table: visits, range: [0, 100], better: lower}
  vas_worst: {label: VAS worst, table: visits, range: [0, 100], better: lower}
  cpg_average: {label: CPG average, table: visits, range: [0, 10], better: lower}
  cpg_worst: {label: CPG worst, table: visits, range: [0, 10], better: lower}
  cpg_pain: {label: CPG intensity, table: visits, range: [0, 100], better: lower}
  bodily_pain: {label: SF bodily pain, table: visits, range: [0, 100], better: higher}
  pain:
    label: Average pain
    range: [0, 100]
    better: lower
    harmonise: {trial: trial, sources: [vas_average, cpg_average, cpg_pain, bodily_pain]}
  worst_pain:
    label: Worst pain
    range: [0, 100]
    better: lower
    harmonise: {trial: trial, sources: [vas_worst, cpg_worst]}
  # 4.3
  dass_depression: {label: DASS depression, table: visits, range: [0, 42], better: lower}
  dass_anxiety: {label: DASS anxiety, table: visits, range: [0, 42], better: lower}
  hads_depression: {label: HADS depression, table: visits, range: [0, 21], better: lower}
  hads_anxiety: {label: HADS anxiety, table: visits, range: [0, 21], better: lower}
  mzdi: {label: MZDI, table: visits, range: [0, 69], better: lower}
  bdi: {label: BDI, table: visits, range: [0, 63], better: lower}
  cesd: {label: CES-D, table: visits, range: [0, 60], better: lower}
  eq5d_anxiety: {label: EQ-5D item, table: visits, range: [1, 3], better: lower}
  depression_level: {label: Level of depression, levels: *risk, better: lower, harmonise: *depression}
  anxiety_level: {label: Level of anxiety, levels: *risk, better: lower, harmonise: *anxiety}
  depressed: {label: Moderate or high depression, when: depression_level != "low"}
  anxious: {label: Moderate or high anxiety, when: anxiety_level != "low"}
  # 4.4
  pcs: {label: PCS, table: visits, range: [0, 100], better: higher}
  mcs: {label: MCS, table: visits, range: [0, 100], better: higher}
  # 4.1.2, 4.5.1 and 4.5.2
  eq5d: {label: EQ-5D-3L, table: visits, range: [-0.594, 1], better: higher, decimals: 3}
  utility:
    label: Utility
    range: [-0.594, 1]
    better: higher
    decimals: 3
    harmonise:
      trial: trial
      min_r2: 0.4
      sources:
        - eq5d
        - {variable: [pcs, mcs], mapping: lawrence-fleishman}
        - {variable: [pcs, mcs], mapping: franks}
        - {variable: rmdq, mapping: regression}
        - {variable: ffbhr, mapping: regression}
        - {variable: cpg_disability, mapping: regression}
  # 4.5.3 and 4.6. Every price here is made up, as the SAP lists none.
  gp_visits: {label: GP consultations, table: visits, visits: follow-up, range: [0, null]}
  physio_visits: {label: Physiotherapy sessions, table: visits, visits: follow-up, range: [0, null]}
  outpatient_visits: {label: Outpatient visits, table: visits, visits: follow-up, range: [0, null]}
  inpatient_nights: {label: Nights in hospital, table: visits, visits: follow-up, range: [0, null]}
  care:
    label: Cost of care
    resource_use:
      items: {gp_visits: 40, physio_visits: 45, outpatient_visits: 120, inpatient_nights: 400}
  cost:
    label: Total cost
    total_cost:
      of: care
      intervention: {exercise: 200, graded_activity: 250, acupuncture: 300, manual_therapy: 250,
                     physiotherapy: 250, advice: 50, cbt: 350}
  qalys: {label: QALYs, qalys: utility}
  nmb: {label: Net monetary benefit, net_benefit: {cost: cost, qalys: qalys, threshold: 30000}}
  # 5.3.1 to 5.3.4
  fabq_physical: {<<: &baseline {table: visits, visits: baseline},
                  label: FABQ physical, range: [0, 24], better: lower}
  tsk: {<<: *baseline, label: TSK, range: [17, 68], better: lower}
  albpsq_fear: {<<: *baseline, label: ALBPSQ fear, range: [0, 30], better: lower}
  bbq: {<<: *baseline, label: BBQ, range: [9, 45], better: higher}
  csq_catastrophising: {<<: *baseline, label: CSQ catastrophising, range: [0, 36], better: lower}
  prss_catastrophising: {<<: *baseline, label: PRSS catastrophising, range: [0, 45], better: lower}
  csq_coping: {<<: *baseline, label: CSQ coping, range: [0, 36], better: higher}
  prss_coping: {<<: *baseline, label: PRSS coping, range: [0, 45], better: higher}
  pseq: {<<: *baseline, label: PSEQ, range: [0, 60], better: higher}
  mcgill_sensory: {<<: *baseline, label: McGill sensory, range: [0, 33], better: lower}
  mcgill_affective: {<<: *baseline, label: McGill affective, range: [0, 12], better: lower}
  ses_sensory: {<<: *baseline, label: SES sensory, range: [10, 40], better: lower}
  ses_affective: {<<: *baseline, label: SES affective, range: [14, 56], better: lower}
  mspq: {<<: *baseline, label: MSPQ, range: [0, 39], better: lower}

analyses:
  efficacy:                                   # 8.1 and 9.2
    <<: &complete_cases
      trial: trial
      adjust: [baseline]
      complete_cases: true
      contrasts: [intervention vs control]
    method: meta_analysis
    label: Meta-analysis
    hartung_knapp: true
    outcomes: [rmdq, ffbhr, cpg_disability, pain, worst_pain, pcs, mcs, utility]
  distress:
    <<: *complete_cases
    method: meta_analysis
    label: Meta-analysis of psychological distress
    hartung_knapp: true
    outcomes: [depressed, anxious]
  groups:
    <<: *complete_cases
    method: meta_analysis
    label: Meta-analysis by group of treatments
    hartung_knapp: true
    outcomes: [rmdq, pain, utility]
    contrasts: [active vs control, passive vs control, psychological vs control,
                intervention vs usual, intervention vs sham]
  prognosis:                                  # 9.3
    <<: *complete_cases
    method: prognostic
    label: Prognostic covariates
    outcomes: &endpoints [rmdq, ffbhr, pain, pcs, mcs, utility]
    visits: short
    candidates: &candidates
      [baseline, age, sex, ethnicity, education, bmi, employment, previous_treatment, narcotics,
       expectation, rmdq, pain, pcs, mcs, utility, depression, anxiety, fear, catastrophising,
       coping, sensory, affective]
  screen:                                     # 9.4, stage 1
    <<: *complete_cases
    method: moderators
    label: Moderators, stage 1
    outcomes: *endpoints
    visits: short
    candidates: *candidates
    always: &literature                       # Table 9.1
      [age, sex, employment, education, narcotics, rmdq, expectation, utility, depression, anxiety]
  rules:                                      # 9.4, stages 2.1 and 2.2
    <<: *complete_cases
    method: subgroup_rules
    label: Clinical prediction rules, stage 2
    outcomes: *endpoints
    visits: short
    screen: screen
    ordered: &ordered [education, depression, anxiety, fear, catastrophising, coping, sensory, affective]
    min_sizes: [0.1, 0.05]
    permutations: 199
  group_screen:                               # both stages again, for each group of treatments
    <<: *complete_cases
    method: moderators
    label: Moderators for each group of treatments
    outcomes: utility
    visits: short
    contrasts: &by_group [active vs control, passive vs control, psychological vs control]
    candidates: *candidates
    always: *literature
  group_rules:
    <<: *complete_cases
    method: subgroup_rules
    label: Clinical prediction rules for each group of treatments
    outcomes: utility
    visits: short
    contrasts: *by_group
    screen: group_screen
    ordered: *ordered
    min_sizes: [0.1, 0.05]
    permutations: 199
  economic:                                   # 4.6 and 8.3
    <<: &economic
      method: cost_effectiveness
      outcomes: nmb
      contrasts: [intervention vs usual]
      adjust: [age, sex]
      adjust_qalys: utility
    label: Cost-effectiveness
    contrasts: [intervention vs usual, active vs usual, passive vs usual, psychological vs usual]
    impute: truncated
  complete:
    <<: *economic
    label: Cost-effectiveness in complete cases
  matched:
    <<: *economic
    label: Cost-effectiveness with imputation by matching
    impute: matching
  modelled:
    <<: *economic
    label: Cost-effectiveness with modelled costs
    impute: truncated
    cost_model: {min_r2: 0.1}
  allocation:                                 # 9.4, stage 2.3
    <<: &allocation
      method: economic_rules
      analysis: economic
      screen: screen
      ordered: *ordered
      permutations: 199
    label: Economic rules for two treatments
    treatments: [usual, intervention]
  choice:
    <<: *allocation
    label: Economic rules for four treatments
    treatments: [usual, active, passive, psychological]

interpretations:
  - section: 4.1.1
    text: The ODI is a percentage of the sections answered, so 16 out of 45 is 35.6.
  - section: 4.1.2
    text: >-
      The SAP sets no standard for a mapping to utility. One is used if its R² in validation is at
      least 0.4. Whether or not it is, trials are also grouped by their own disability score.
  - section: 4.2.2
    text: >-
      Average and worst pain are one outcome each, not one for each recall period, so they pool
      questions about different lengths of time. The CPG intensity score and SF bodily pain stand
      in for average pain only.
  - section: 4.3.1
    text: The CES-D's four positively worded items are reversed, as its author specifies.
  - section: 4.3.2
    text: >-
      The SAP gives no order among the instruments for distress, so specific ones come before the
      MCS and the EQ-5D item. The BDI and CES-D count, though Table 4.1 omits them. The DRAM is
      represented by its MZDI bands. DASS scores are low if normal and high if severe or worse, and
      BDI scores are high from 19. As an outcome, distress is moderate or high against low.
  - section: 4.5.2
    text: >-
      PCS and MCS are taken as the trials scored them. They are mapped to the EQ-5D by Lawrence and
      Fleishman's equation or, if that fails validation, by that of Franks and others.
  - section: 4.5.3
    text: >-
      Follow-ups count as days 91, 183 and 365 in every trial. Utility falls in a straight line from
      the last visit before death to 0 on that day. A trial with no long-term follow-up has no QALYs
      or costs.
  - section: 4.6.1
    text: >-
      The SAP lists no prices, so every unit cost and intervention cost here is made up. Usual care
      and sham treatments have no cost of their own, and usual care is the economic comparator.
      Resource use at a follow-up covers all the time since the trial's previous one.
  - section: 4.6.1
    text: >-
      The cost model has suitable predictive power if its R² is at least 0.1 when each trial is
      predicted from the others.
  - section: 4.6.2
    text: >-
      Costs and QALYs are adjusted for trial, age and sex, and QALYs also for baseline utility. The
      trials share one effect, so the intervals do not allow for its varying between them.
  - section: 5.3.2
    text: A higher PRSS catastrophising score is worse.
  - section: 5.3.5
    text: >-
      Tertiles are those of each trial at baseline. Fear avoidance uses the FABQ's physical scale,
      and the MSPQ counts as sensory perception.
  - section: "7"
    text: >-
      A visit belongs to a follow-up by its planned time, and 26 and 52 weeks count as 6 and 12
      months. Of two visits in one follow-up, a trial gives the nearer to 3, 6 or 12 months.
  - section: "8.1"
    text: >-
      Complete cases have the outcome at baseline and at that follow-up, and any covariate under
      test.
  - section: "8.3"
    text: >-
      A form with under 30% of its items blank takes the mean score of 20 imputations, which
      analyses treat as observed. Resource use is missing at a follow-up if an item was coded as
      missing, or a visit since the previous follow-up was missed.
  - section: "8.3"
    text: >-
      The primary economic analysis imputes by truncated regressions, which raise the mean of imputed
      costs when many are near 0. The sensitivity analyses, which the SAP leaves open, use complete
      cases and predictive mean matching.
  - section: "9.2"
    text: >-
      Trials as a random effect means a random intercept and a random treatment effect by trial.
      Each follow-up has its own model, adjusted for the outcome's baseline. The two-stage result
      beside it has Hartung and Knapp's limits, as most outcomes have few trials.
  - section: "9.3"
    text: >-
      The model follows the outcome, and is linear if that is continuous and logistic if it is
      binary, whatever the covariate's type.
  - section: 9.3 and 9.4
    text: >-
      The SAP names no follow-up, so covariates and moderators are studied in the short term, which
      most trials have. The MCS stands for distress as an outcome. Quality of life in Table 9.1 is
      baseline utility.
  - section: "9.4"
    text: >-
      Moderators are centred within trial. The 20% screen uses the unshrunken test, with lasso
      estimates beside it. Each group of treatments is searched on the common outcome, utility.
  - section: "9.4"
    text: >-
      A rule has at most three variables in each peeling or branch. Peeling never removes anyone for
      an unknown value, and a tree sends them with the larger side. The permutations and folds
      search all the candidates of stage 1, so that its selection is allowed for. A rule is
      supported if P is at most 0.05 and its whole cross-validated interval is favourable.
  - section: "9.4"
    text: >-
      Economic rules may use any variable that goes forward for any outcome. Their peeling runs to
      the smallest size and keeps its best step. A treatment goes to at least 10% of people or to
      nobody, so a rule is not forced to use them all.

displays:
  fig-flow:                                   # Figure 1.1; the counts are invented, like the trials
    kind: trial_flow
    title: Development of the repository
    trial: trial
    steps:
      - label: Approached
        trials: 15
        participants: 9915
        excluded:
          - {label: No reply, trials: 1, participants: 420}
          - {label: Data no longer held, trials: 1, participants: 310}
          - {label: Declined to share, trials: 1, participants: 185}
      - {label: "Shared, queried, loaded and verified", trials: 12, participants: 9000}
      - In the frozen cut
  tbl-baseline:                               # 9.1
    kind: summary
    title: Baseline characteristics of all participants
    columns: total
    rows: [age, sex, ethnicity, education, bmi, employment, previous_treatment, narcotics,
           expectation, depression, anxiety]
  fig-network: {kind: network, title: Network of treatments, trial: trial}
  fig-groups:
    kind: network
    title: Network of groups of treatments
    trial: trial
    nodes: [active, passive, psychological, sham, usual]
  tbl-instruments:
    kind: instruments
    title: Instruments for the outcomes in each trial
    trial: trial
    columns:
      - {label: Disability, variable: [rmdq, ffbhr, cpg_disability]}
      - pain
      - worst_pain
      - depression_level
      - anxiety_level
      - utility
  tbl-mappings:
    kind: mappings
    title: Validation of the mappings to utility
    variable: utility
    cuts: [0.5]
  tbl-efficacy:
    kind: meta_analysis
    title: Intervention against control
    analysis: efficacy
    notes: &directions
      - Lower is better for the RMDQ (0 to 24), CPG disability and pain (0 to 100). Higher is better
        for the FFbHR, PCS and MCS (0 to 100) and utility (at most 1).
  fig-trials:
    kind: trial_forest
    title: Short-term effects on the RMDQ and on pain in each trial
    analysis: efficacy
    outcomes: [rmdq, pain]
    visits: short
  tbl-distress:
    kind: meta_analysis
    title: Odds ratios for psychological distress, intervention against control
    analysis: distress
  fig-by-group:
    kind: forest
    title: Short-term effects by group of treatments and kind of control
    analysis: groups
    outcomes: [rmdq, utility]
    visits: short
  tbl-prognosis:
    kind: prognostic
    title: Baseline predictors of the short-term RMDQ
    analysis: prognosis
    outcomes: rmdq
  tbl-screen:
    kind: moderators
    title: Moderators of the short-term effect on the RMDQ
    analysis: screen
    outcomes: rmdq
  tbl-rules: {kind: subgroup_rules, title: Clinical prediction rules, analysis: rules, notes: *directions}
  tbl-group-rules:
    kind: subgroup_rules
    title: Clinical prediction rules for each group of treatments
    analysis: group_rules
  fig-peeling: {kind: peeling, title: Peeling for the RMDQ, analysis: rules, outcomes: rmdq}
  fig-tree: {kind: tree, title: Recursive partitioning for the RMDQ, analysis: rules, outcomes: rmdq}
  tbl-economic:
    kind: cost_effectiveness
    title: Costs, QALYs and net benefit over one year, at made-up prices
    analysis: economic
  fig-plane:
    kind: cost_effectiveness_plane
    title: Cost-effectiveness plane
    analysis: economic
    contrasts: intervention vs usual
  fig-acceptability: {kind: acceptability_curve, title: Acceptability curves, analysis: economic}
  tbl-sensitivity:
    kind: estimates
    title: Sensitivity analyses of intervention against usual care
    outcome: nmb
    effect_cells: {Participants: "{n}", Difference (95% CI): "{estimate} ({ci_low} to {ci_high})"}
    notes:
      - Costs and net benefit are in pounds, at made-up prices and £30,000 a QALY.
      - The primary analysis imputes by truncated regressions. So does the last, which is the same
        analysis unless its cost model is used.
    rows:
      - {label: Primary, analysis: economic, contrast: intervention vs usual, level: ""}
      - {label: Complete cases, analysis: complete, level: ""}
      - {label: Imputation by matching, analysis: matched, level: ""}
      - {label: "With modelled costs, if usable", analysis: modelled, level: ""}
  tbl-allocation: {kind: economic_rules, title: Economic rules for two treatments, analysis: allocation}
  tbl-choice: {kind: economic_rules, title: Economic rules for four treatments, analysis: choice}
  tbl-trials:                                 # 9.1
    kind: trials
    title: Age, sex and employment by trial and arm
    trial: trial
    columns: [age, {variable: sex, level: female}, {variable: employment, level: working}]
  tbl-trial-scores:
    kind: trials
    title: Baseline scores by trial and arm
    trial: trial
    cells: {Mean (SD): "{mean} ({sd})", Median (IQR): "{median} ({q1} to {q3})"}
    columns: [rmdq, ffbhr, pain, utility]
    notes: Pain is rescaled to run from 0 to 100, and utility is mapped in trials without the EQ-5D.
  tbl-moderator-instruments:
    kind: instruments
    title: Instruments for the psychological moderators in each trial
    trial: trial
    columns: [depression, anxiety, fear, catastrophising, coping, sensory, affective]
  tbl-groups: {kind: meta_analysis, title: Effects by group of treatments, analysis: groups}

# For `--mode simulated` only. Interventions help most those under 50 with an RMDQ of 10 or more.
simulation:
  trials:
    variable: trial
    each:
      alder:
        participants: 1300
        arms: [exercise, manual_therapy, gp]
        visits: [short, long]
        outcomes: [rmdq, vas_average, pcs, mcs, eq5d, fabq_physical, care]
        without: [bmi, previous_treatment]
      birch:
        participants: 700
        arms: [cbt, gp]
        outcomes: [rmdq, cpg_disability, cpg_average, cpg_worst, pcs, mcs, eq5d, hads_depression,
                   hads_anxiety, fabq_physical, pseq, care]
        without: [ethnicity, bmi]
      cedar:
        participants: 1150
        arms: [acupuncture, sham_acupuncture, gp]
        visits: [short, mid]
        outcomes: [ffbhr, cpg_disability, cpg_pain, pcs, mcs, cesd, ses_sensory, ses_affective]
        without: [ethnicity, narcotics, died]
      elm:
        participants: 2000
        arms: [acupuncture, waiting_list]
        visits: [short, mid]
        outcomes: [ffbhr, bodily_pain, pcs, mcs, prss_catastrophising, prss_coping, ses_sensory,
                   ses_affective]
        without: [ethnicity, expectation, died]
      fir:
        participants: 600
        arms: [physiotherapy, advice, gp]
        outcomes: [rmdq, vas_average, vas_worst, eq5d, eq5d_anxiety, tsk, csq_catastrophising,
                   csq_coping, mcgill_sensory, mcgill_affective, care]
      hazel:
        participants: 300
        arms: [graded_activity, gp]
        outcomes: [rmdq, vas_average, vas_worst, eq5d, bdi, tsk, care]
        without: [narcotics, expectation]
      larch:
        participants: 260
        arms: [exercise, advice, sham_electrotherapy, sham_advice]
        visits: [short, long]
        outcomes: [rmdq, vas_average, dass_depression, dass_anxiety, prss_catastrophising, prss_coping]
        without: [education, died]
      maple:
        participants: 240
        arms: [manual_therapy, sham_electrotherapy]
        visits: [short, mid]
        outcomes: [rmdq, vas_average, pcs, mcs, albpsq_fear]
        without: [education, narcotics, died]
      oak:
        participants: 450
        arms: [acupuncture, gp]
        visits: [short, long]
        outcomes: [cpg_disability, bodily_pain, pcs, mcs, eq5d, care]
      pine:
        participants: 500
        arms: [cbt, graded_activity, waiting_list]
        outcomes: [rmdq, vas_average, eq5d, bdi, tsk, csq_catastrophising, csq_coping]
      rowan:
        participants: 600
        arms: [manual_therapy, exercise, mock_tens]
        visits: [short, mid]
        outcomes: [rmdq, vas_average, mzdi, bbq, mspq]
        without: [education, narcotics, expectation, died]
      willow:
        participants: 900
        arms: [acupuncture, sham_acupuncture, physiotherapy, gp]
        outcomes: [rmdq, ffbhr, cpg_average, eq5d, hads_depression, hads_anxiety, fabq_physical]
  variables:
    died: {mean: 180, sd: 60, whole: true, missing: 0.995}
    age: {mean: 50, sd: 12, trial_sd: 3, whole: true}
    sex: {shares: {female: 0.57}}
    ethnicity: {shares: {white: 0.9}}
    bmi: {mean: 27, sd: 4}
    employment: {shares: {working: 0.6, sick_leave: 0.15}, correlated_with: {age: 0.3, rmdq: 0.2}}
    narcotics: {shares: {Yes: 0.2}, correlated_with: {rmdq: 0.3}}
    expectation: {mean: 6, sd: 2, whole: true}
    rmdq:
      mean: 10
      sd: 4.5
      whole: true
      trial_sd: 0.8
      effects: {intervention: [-0.7, -0.6, -0.5]}
      effect_sd: 0.4
      effects_times: &subgroup {intervention: '4 if age < 50 and rmdq["baseline"] >= 10 else 1'}
    eq5d:
      mean: 0.55
      sd: 0.2
      effects: {intervention: 0.015}
      effect_sd: 0.01
      effects_times: *subgroup
      correlated_with: {rmdq: -0.75}
    ffbhr: {mean: 58, sd: 17, effects: {intervention: 4}, effect_sd: 1.5, correlated_with: {rmdq: -0.8}}
    cpg_disability: {mean: 49, sd: 18, effects: {intervention: -4}, correlated_with: {rmdq: 0.7}}
    pcs: {mean: 36, sd: 7, effects: {intervention: 1.2}, effect_sd: 0.5, correlated_with: {eq5d: 0.75}}
    mcs: {mean: 45, sd: 10, effects: {intervention: 0.8}, correlated_with: {eq5d: 0.5}}
    vas_average: &pain {mean: 53, sd: 18, effects: {intervention: -4}, effect_sd: 2, correlated_with: {rmdq: 0.6}}
    vas_worst: {<<: *pain, mean: 69, sd: 15}
    cpg_pain: *pain
    cpg_average: &rating {mean: 5.5, sd: 1.8, whole: true, effects: {intervention: -0.4}, correlated_with: {rmdq: 0.6}}
    cpg_worst: {<<: *rating, mean: 7}
    bodily_pain: {mean: 40, sd: 17, effects: {intervention: 4}, correlated_with: {pcs: 0.7}}
    hads_depression: &hads {mean: 7, sd: 4, whole: true, correlated_with: {mcs: -0.6}}
    hads_anxiety: *hads
    dass_depression: {mean: 9, sd: 7, whole: true}
    dass_anxiety: {mean: 6, sd: 5, whole: true}
    bdi: {mean: 12, sd: 7, whole: true}
    mzdi: {mean: 23, sd: 9, whole: true}
    eq5d_anxiety: {mean: 1.4, sd: 0.6, whole: true, correlated_with: {eq5d: -0.5}}
    gp_visits: {mean: 2, sd: 2, whole: true, correlated_with: {eq5d: -0.4}}
    physio_visits: {mean: 1.5, sd: 2.5, whole: true, correlated_with: {eq5d: -0.4}}
    outpatient_visits: {mean: 0.2, sd: 0.8, whole: true, correlated_with: {eq5d: -0.3}}
    inpatient_nights: {mean: 0, sd: 0.3, whole: true}
