# The statistical analysis plan (version 3.0) of MEMPHIS, a three-arm feasibility trial.
# Numbers in comments are the SAP's sections. The trial's data are not public: see README.md.
format: 1
trial:
  title: MEMPHIS
  subtitle: A randomised feasibility trial of a mindfulness meditation app for chronic pelvic pain
  credit: >-
    This report follows version 3.0 of the MEMPHIS statistical analysis plan, published with Forbes
    and others, BMJ Open 2020;10:e030164. It is an example, and is not the trial's own report.

data:
  participants: {file: participants.csv, id: ID}
  allocation: {file: allocation.csv, id: ID}
  sessions:                                                                       # 4.4, 5.1
    file: app_sessions.csv
    id: ID
    time: DATECOMPLETED
    timezone: UTC
    local_timezone: Europe/London
    since: randomised
    arms: &app_arms [intervention, active]
    columns:
      DURATION: {label: Length of the session in minutes, range: [0, 180]}
  serious_events: {file: serious_adverse_events.csv, id: ID, time: ONSET}

arms:
  table: allocation
  column: ARM
  levels: {intervention: Intervention, active: Active control, usual: Usual care}
  ratio: [1, 1, 1]

recruitment: {variable: randomised, opened: 2016-05-02, target: 90}               # 2.5, 6.3

visits:                                                                           # 4.3, 13.1.3
  m0: {label: Baseline, code: BASELINE, baseline: true}
  d60: {label: 60 days, code: 60DAYS, day: 60, window: [46, 74]}
  m3: {label: 3 months, code: 3MONTHS, day: 90, window: [76, 104]}
  m6: {label: 6 months, code: 6MONTHS, day: 180, window: [159, 201]}

instruments:                                                                      # Appendix A
  rand36: {max_missing: 0}      # RAND's own rule averages the items answered; the SAP needs all

questionnaires:
  cpaq8: {column: "CPAQ{item}_{visit}"}
  rand36:
    column: "GH{item}_{visit}"
    collected_if: &not_by_phone method != "phone"
    items: {3: 3a, 4: 3b, 5: 3c, 6: 3d, 7: 3e, 8: 3f, 9: 3g, 10: 3h, 11: 3i, 12: 3j,
            13: 4a, 14: 4b, 15: 4c, 16: 4d, 17: 5a, 18: 5b, 19: 5c, 20: 6, 21: 7, 22: 8,
            23: 9a, 24: 9b, 25: 9c, 26: 9d, 27: 9e, 28: 9f, 29: 9g, 30: 9h, 31: 9i,
            32: 10, 33: 11a, 34: 11b, 35: 11c, 36: 11d}
  hads: {column: "HADS{item:02}_{visit}"}
  camsr: {column: "CAMSR{item:02}_{visit}"}
  cpg_disability: {column: "CPGd{item}_{visit}"}
  pseq: {column: "PSEQ{item:02}_{visit}", collected_if: *not_by_phone}
  showq: {column: "SHOWQ{item:02}_{visit}", collected_if: *not_by_phone}
  mymop:
    column: "{item}_{visit}"
    items: {symptom1: SYMSCORE1, symptom2: SYMSCORE2, symptom3: SYMSCORE3, activity: ACTSCORE,
            wellbeing: WELLBEING, symptom1_text: SYMDESC1, symptom2_text: SYMDESC2,
            symptom3_text: SYMDESC3, activity_text: ACTDESC}
  sus: {column: "SUS{item:02}", visits: d60, arms: *app_arms}

populations:
  smokers: {label: smokers, where: smoker == "Yes"}
  drinkers: {label: those who drink alcohol, where: drinker == "Yes"}

variables:
  randomised: {label: Date of randomisation, type: date}

  # 4.1
  age: {label: Age at randomisation (Years), range: [18, 100]}
  weight: {label: Weight (kg), range: [25, 300]}
  height: {label: Height (cm), range: [120, 220]}
  bmi: {label: Body mass index, expr: weight / (height / 100) ** 2, decimals: 1}
  living: {label: Living arrangements, levels: {1: Alone, 2: With others}}
  employment:
    label: Employment status
    levels:
      1: Employed
      2: Unemployed and looking for work
      3: At school or in full time education
      4: Unable to work due to long term sickness
      5: Look after your home/family
      6: Retired from paid work
      7: Other
  education:
    label: Age left full time education
    levels:
      1: I did not receive a formal education
      2: Age 12 or less
      3: Age 13 to 16
      4: Age 17 to 19
      5: Age 20 or over
      6: I am still in full time education
      7: Other
  ethnicity:
    label: Ethnic group
    levels: {1: White, 2: Black, 3: Central Asian, 4: Middle Eastern, 5: Southern Asian, 6: Mixed,
             7: Other ethnic group, 8: Do not wish to say}
  smoker: {label: Smoker, levels: &yes_no [Yes, No]}
  cigarettes: {label: "If yes, number of cigarettes per week", range: [0, 700], population: smokers}
  drinker: {label: Drink alcohol, levels: *yes_no}
  units: {label: "If yes, number of units of alcohol per week", range: [0, 300], population: drinkers}
  pain_length:
    label: Length of pain
    levels: {1: 0-6 months, 2: 7-12 months, 3: 1-2 years, 4: 3-5 years, 5: 6-10 years,
             6: More than 10 years}
  pain_week: {label: Pain over the past week, range: [0, 10]}
  acupuncture: {label: Acupuncture, levels: *yes_no}
  gabapentin: {label: Gabapentin, levels: *yes_no}
  amitriptyline: {label: Amitriptyline, levels: *yes_no}
  biofeedback: {label: Biofeedback, levels: *yes_no}
  botox: {label: Botox injection, levels: *yes_no}
  contraceptive: {label: Contraceptive pills/patch/ring, levels: *yes_no}
  exercise: {label: "Exercise, yoga or pilates", levels: *yes_no}
  ovary_injections: {label: "Injections to suppress ovaries (e.g. Prostap, Zoladex)", levels: *yes_no}
  herbal: {label: Herbal Medicine, levels: *yes_no}
  meditation: {label: Meditation or relaxation exercises, levels: *yes_no}
  massage: {label: Massage, levels: *yes_no}
  nutrition: {label: Nutrition/diet, levels: *yes_no}
  opioids: {label: Codeine or Morphine type painkillers, levels: *yes_no}
  nerve_blocks: {label: Nerve blocks, levels: *yes_no}
  over_the_counter: {label: Over the counter medication, levels: *yes_no}
  physiotherapy: {label: Physiotherapy, levels: *yes_no}
  talking_therapy: {label: Psychological (talking) therapy, levels: *yes_no}
  tens: {label: Transcutaneous Electrical Nerve Stimulation (TENS), levels: *yes_no}
  surgery: {label: Surgery, levels: *yes_no}
  other_treatment: {label: Other, levels: *yes_no}
  current_treatment: {label: Currently using pain treatment, levels: *yes_no}

  # 4.3, 6.5.1
  completed: {label: Date completed, type: date, visits: all}
  method: {label: Method of collection, visits: follow-up, levels: {post: Post, phone: Telephone}}
  response:
    label: Follow-up questionnaire
    description: never returned if its date and every other field are blank; otherwise by its method
    visits: all
    levels: {returned: Returned, phone: Answered by phone, never: Never returned}
    cases:
      never: >-
        not recorded(completed, cpaq8, rand36, hads, camsr, cpg_disability, pseq, showq, mymop,
        method, sus, every_day, app_access, app_understood, app_fun, app_worked, app_easy,
        app_annoying, app_displayed, app_difficult, app_long, participant_guess)
      phone: is_true(method == "phone")
      returned: otherwise
  day: {label: Days since randomisation, visits: follow-up, expr: completed - randomised, range: [0, null]}
  on_time:
    label: Completed within the target period
    description: No if never returned; missing if returned with no date
    visits: follow-up
    when: response != "never" and in_window(day)
  sexually_active:
    description: No if a SHOW-Q item is answered with no partner or no sexual activity
    score: showq.active

  # 3.1, 5.1
  app_days:
    label: Number of days (within the first 60 days from randomisation) a patient has used the app
    events: {table: sessions, count: days, where: &full_session DURATION >= 10, days: [0, 60]}
    decimals: 1
  app_weeks:
    label: >-
      Number of weeks (within the first eight weeks from randomisation) a patient has used the app
      on three or more days
    events: {table: sessions, count: weeks, days_a_week: 3, where: *full_session, days: [1, 56]}
    decimals: 1
  enough_days:
    label: Used the app on 22 or more days within the first 60 days from randomisation
    when: app_days >= 22
    arms: *app_arms
  enough_weeks:
    label: >-
      Used the app on three or more days in 6 or more weeks (within the first eight weeks from
      randomisation)
    when: app_weeks >= 6
    arms: *app_arms
  enough_both:
    label: >-
      Used the app on 22 or more days within the first 60 days from randomisation, AND used the app
      on three or more days in 6 or more weeks within the first eight weeks from randomisation
    when: enough_days and enough_weeks
    arms: *app_arms

  # 4.5
  usability: {label: System Usability Scale score, score: sus.total}
  every_day: {label: "Did you use the app every day?", levels: *yes_no, column: APPDAILY,
              <<: &at_60_days {visits: d60, arms: *app_arms}}
  app_access:
    label: It is easy to access the app whenever I wanted to use it
    column: APP1
    <<: &agreement
      <<: *at_60_days
      levels: {1: Totally disagree, 2: Somewhat disagree, 3: Neither agree nor disagree,
               4: Somewhat agree, 5: Totally agree}
  app_understood: {label: "After being shown, I understood how the app would work", column: APP2, <<: *agreement}
  app_fun: {label: It was fun to work with the app, column: APP3, <<: *agreement}
  app_worked: {label: The app worked well, column: APP4, <<: *agreement}
  app_easy: {label: It was easy to work through the modules, column: APP5, <<: *agreement}
  app_annoying: {label: The number of modules was annoying, column: APP6, <<: *agreement}
  app_displayed: {label: The modules were well-displayed on my smartphone, column: APP7, <<: *agreement}
  app_difficult: {label: Using the app was difficult because of my daily activities, column: APP8, <<: *agreement}
  app_long: {label: Using the app took too long, column: APP9, <<: *agreement}

  # 4.6
  researcher_guess:
    label: "Researchers: Which app treatment do you believe the participant was randomised to?"
    levels: {1: Intervention app, 2: Control app, 3: Don’t know}
    arms: *app_arms
  participant_guess:
    label: "Participants: Do you think you received the new treatment or comparison treatment?"
    levels: {1: New treatment, 2: Comparison treatment, 3: Don’t know}
    column: participant_guess
    visits: m6
    arms: *app_arms

  # 6.5.3
  serious: {label: Serious adverse events, events: serious_events}
  any_serious: {label: Participants with one or more, when: serious > 0}

outcomes:                                                                         # 3.3
  acceptance: {label: Pain acceptance score, score: cpaq8.total}
  depression: {label: Depression score, score: hads.depression}
  anxiety: {label: Anxiety score, score: hads.anxiety}
  mindfulness: {label: Mindfulness score, score: camsr.total}
  disability: {label: Pain related disability score, score: cpg_disability.total}
  efficacy: {label: Self efficacy score, score: pseq.total}
  showq_global: {label: "SHOW-Q global score, for sexually active participants", score: showq.global}
  showq_interference:
    label: SHOW-Q pelvic problem interference score, for all participants
    score: showq.interference
  subjective: {label: Subjective outcome score, score: mymop.profile}
  physical: {label: "SF-36: Physical Functioning", score: rand36.physical_functioning}
  pain: {label: "SF-36: Pain", score: rand36.pain}
  general: {label: "SF-36: General Health", score: rand36.general_health}
  social: {label: "SF-36: Social Functioning", score: rand36.social_functioning}

sample_size:                                                                      # 2.5, 3.1
  main:
    label: Main trial
    method: ancova
    observed: {outcome: acceptance, visit: m6}
    difference: [2, 3, 4]
    power: 0.9
    arms: 2

analyses:                                                                         # 6.4.2
  clinical:
    label: Clinical outcomes
    method: mmrm
    outcomes: [acceptance, depression, anxiety, mindfulness, disability, efficacy, showq_global,
               showq_interference, subjective, physical, pain, general, social]
    adjust: [baseline]
    df: normal
    fallback: [{method: ancova}]

displays:
  tbl-demographics:
    kind: summary
    number: 12.1.1
    title: Baseline demographics and medical history
    subtitle: &means Figures are mean (SD) unless stated otherwise.
    suffixes: &suffixes {continuous: "", categorical: " – no. (%)"}
    rows:
      - heading: Demographics
      - &demographics [age, bmi, living, employment, education, ethnicity, smoker, cigarettes, drinker, units]
      - heading: Baseline medical history
      - [pain_length, pain_week]
  tbl-treatment:
    kind: summary
    number: 12.1.2
    title: Prior and concurrent treatment
    subtitle: &counts Figures are number (percentage).
    suffixes: &no_suffix {continuous: "", categorical: ""}
    rows:
      - heading: Treatment used in last six months
        rows:
          - level: Yes
            variable: [acupuncture, gabapentin, amitriptyline, biofeedback, botox, contraceptive,
                       exercise, ovary_injections, herbal, meditation, massage, nutrition, opioids,
                       nerve_blocks, over_the_counter, physiotherapy, talking_therapy, tens, surgery,
                       other_treatment]
      - current_treatment
  tbl-baseline-outcomes:
    kind: summary
    number: 12.1.3
    title: Baseline values of clinical outcomes
    subtitle: *means
    suffixes: *no_suffix
    rows:
      - heading: "SF-36 scales:"
        rows:
          - {variable: physical, label: Physical functioning}
          - {variable: pain, label: Pain}
          - {variable: general, label: General Health}
          - {variable: social, label: Social Functioning}
      - [depression, anxiety, mindfulness, disability, efficacy, acceptance]
      - heading: "Sexual health outcomes:"
        rows:
          - {variable: showq_global, label: SHOW-Q global score}
          - {variable: showq_interference, label: SHOW-Q pelvic problem interference score}
      - subjective
    notes: &inactive Those who were not sexually active have no SHOW-Q global score.
  tbl-follow-up:
    kind: summary
    number: 12.1.4
    title: Loss to follow-up
    visits: follow-up
    denominator: column
    rows:
      - {variable: response, level: returned, label: Follow-up questionnaire returned – no. (%)}
      - {variable: response, level: phone, label: Follow-up questionnaire answered by phone – no. (%)}
      - {variable: response, level: never, label: Follow-up questionnaire never returned – no. (%)}
  tbl-by-response:
    kind: summary
    number: 12.1.5
    title: Loss to follow-up
    subtitle: *means
    suffixes: *suffixes
    columns:
      by:
        variable: response
        visit: m6
        levels:
          returned: 6 months follow-up questionnaire returned
          phone: 6 months follow-up questionnaire answered by phone
          never: 6 months follow-up questionnaire never returned
    rows:
      - heading: Demographics
      - *demographics
      - heading: Baseline medical history
      - [pain_length, pain_week]
      - heading: Baseline values of clinical outcomes
      - {variable: acceptance, label: Pain acceptance score (CPAQ-8)}
      - {variable: depression, label: Depression score (HADS)}
      - {variable: anxiety, label: Anxiety score (HADS)}
      - {variable: disability, label: Pain related disability score (CPG)}
  tbl-on-time:
    kind: summary
    number: 12.1.6
    title: Follow up within target follow up period
    denominator: column
    rows:
      - variable: on_time
        level: Yes
        label: Follow-up questionnaire returned or answered by phone within target follow up period – no. (%)
        visits: {d60: 60 days (46 and 74 days), m3: 3 months (76 and 104 days), m6: 6 months (159 and 201 days)}
  tbl-adherence:
    kind: summary
    number: 12.1.7
    title: Adherence to app use
    subtitle: *means
    suffixes: *suffixes
    arms: *app_arms
    rows: [app_days, app_weeks, {variable: [enough_days, enough_weeks, enough_both], level: Yes}]
  tbl-usability:
    kind: summary
    number: 12.1.8
    title: App usability questionnaire
    subtitle: *counts
    suffixes: *no_suffix
    arms: {intervention: "Intervention:", active: "Active control:"}
    rows_by_arm: true
    columns: level
    missing: level
    missing_label: Not answered
    denominator: column
    rows: [app_access, app_understood, app_fun, app_worked, app_easy, app_annoying, app_displayed,
           app_difficult, app_long]
  tbl-outcomes:
    kind: effects
    number: 12.1.9a
    title: Clinical outcomes
    analysis: clinical
    contrasts: []
    arm_cells: {n (%): "{n} ({percent})", Mean (SD): "{mean} ({sd})"}
    analysed: Included in analysis
    notes:
      - *inactive
      - at: Included in analysis
        mark: †
        text: Included in analysis if outcome is available for at least one follow-up time point.
  tbl-effects:
    kind: effects
    number: 12.1.9b
    title: Clinical outcomes
    analysis: clinical
    versus: vs.
    arm_cells: {}
    effect_cells: {Adjusted mean difference (95% CI): "{estimate} ({ci_low} to {ci_high})"}
  tbl-unblinding:
    kind: summary
    number: 12.1.10
    title: Unintentional unblinding of randomised treatment
    subtitle: Figures are number (%) unless stated otherwise.
    suffixes: *no_suffix
    arms: *app_arms
    rows: [researcher_guess, participant_guess]
  tbl-completion:
    kind: summary
    number: 12.1.11a
    title: Partially missing clinical outcomes
    visits: all
    columns: {by: {variable: level, levels: {none: Not completed, part: Partially Completed, full: Fully completed}}}
    cells: &n_percent {n (%): "{n} ({percent})"}
    rows: &completions
      [acceptance.completion, depression.completion, anxiety.completion, mindfulness.completion,
       disability.completion, efficacy.completion, showq_global.completion,
       showq_interference.completion, subjective.completion, physical.completion, pain.completion,
       general.completion, social.completion]
    notes:
      - &changed A subjective outcome rating counts as missing if its description is not the one given at baseline.
      - at: Not completed
        mark: "*"
        text: Questionnaire not answered or all variables used in the derivation of the outcome are missing.
      - at: Partially Completed
        mark: "**"
        text: &some_missing One or more, but not all, variables used in the derivation of the outcome are missing.
      - at: Fully completed
        mark: "***"
        text: &none_missing No variables used in the derivation of the outcome are missing.
  tbl-completion-by-mode:
    kind: summary
    number: 12.1.11b
    title: Partially missing clinical outcomes
    visits: all
    denominator: population
    columns:
      - {label: Questionnaire never returned, where: {response: never}}
      - label: Questionnaire answered by telephone
        where: {response: phone}
        by: level
        not_applicable:
          visits: m0
          variables: [efficacy, showq_global, showq_interference, physical, pain, general, social]
      - {label: Questionnaire returned, where: {response: returned}, by: level}
    cells: *n_percent
    rows: *completions
    notes:
      - at: Not completed
        mark: †
        text: Questionnaire answered, but all variables used in the derivation of the outcome are missing.
      - {at: Partially completed, mark: ††, text: *some_missing}
      - {at: Fully completed, mark: †††, text: *none_missing}
      - *changed
      - n/a, not to be collected by telephone. Any such answers are analysed, and listed as a data query.

  # Outputs that the SAP's text asks for, and that have no draft table.
  tbl-recruitment: {kind: recruitment, number: S1, title: Recruitment by month}            # 6.3
  tbl-acceptance-sd:                                                                      # 6.3
    kind: summary
    number: S2
    title: Standard deviation of the pain acceptance score (CPAQ-8), for planning the main trial
    cells: {n: "{n}", SD: "{sd}"}
    visits: follow-up
    rows: [acceptance]
  tbl-main-trial:                                                                         # 2.5, 3.1
    kind: sample_size
    number: S3
    title: Size of a two-arm main trial of pain acceptance (CPAQ-8) at 6 months
    notes: The SAP gives no design for the main trial. The analysis, differences and power are illustrative.
  tbl-sus:                                                                                # 6.5.2
    kind: summary
    number: S4
    title: System Usability Scale and daily use of the app, at 60 days
    arms: *app_arms
    rows:
      - usability
      - {variable: every_day, level: Yes, label: "Used the app every day, n (%)"}
    notes: The System Usability Scale runs from 0 (worst) to 100 (best).
  tbl-serious:                                                                            # 6.5.3
    kind: summary
    number: S5
    title: Serious adverse events
    rows:
      - {variable: serious, label: Number of serious adverse events, cell: "{sum}"}
      - {variable: any_serious, level: Yes}
  tbl-dictionary: {kind: dictionary, number: S6, title: Data dictionary}                  # 13.1.3

  fig-flow:
    kind: consort
    number: 7.1
    title: Participant flow
    followed_up: {variable: response, levels: {returned: Questionnaire, phone: Via telephone}}
  fig-means:
    kind: means
    number: 7.2a
    title: Mean pain acceptance score (CPAQ-8) at each time point
    outcome: acceptance
  fig-effects:
    kind: differences
    number: 7.2b
    title: Treatment effects on the pain acceptance score (CPAQ-8)
    analysis: clinical
    outcomes: [acceptance]
  fig-response:
    kind: bars
    number: 7.2c
    title: Follow-up questionnaires returned or answered by phone
    variable: response
    levels: [returned, phone]
    denominator: column
    visits: follow-up

submission:       # a choice of ours: the SAP does not say what goes in the paper
  main: [fig-flow, tbl-demographics, tbl-follow-up, tbl-adherence, tbl-outcomes, tbl-effects, fig-effects]

abbreviations:
  CPAQ-8: Chronic Pain Acceptance Questionnaire, 8 items
  CPG: Chronic Pain Grade
  HADS: Hospital Anxiety and Depression Scale
  SF-36: 36-item short form health survey
  SHOW-Q: Sexual Health Outcomes in Women Questionnaire
  TENS: transcutaneous electrical nerve stimulation

interpretations:
  - section: App sessions
    text: >-
      A session counts from 10 minutes, as in section 5.1, and not from the 5 of Appendix B's code.
      Timestamps are converted from UTC to UK dates first, and several sessions on a date are one day.
  - section: Days and weeks of use
    text: >-
      Randomisation is day 0. Days 0 to 60 count towards the 60-day total, and the weeks are days
      1 to 7 up to days 50 to 56. A session before day 0 is reported as a data query and is not
      counted. A participant in an app arm with no session has 0 days of use.
  - section: CPAQ-8
    text: >-
      It has eight items. Willingness is items 4, 5, 7 and 8 reversed, and engagement is items 1, 2,
      3 and 6, as in Appendix A's code; its text lists item 5 under both.
  - section: Missing items
    text: Any missing item makes a score missing, except for MYMOP.
  - section: MYMOP
    text: >-
      Descriptions are matched with baseline ignoring case and outer spaces. A rating whose
      description differs, or is blank at only one of the two times, counts as a missing item. The
      form is fully completed only with all five ratings.
  - section: SHOW-Q
    text: >-
      An answer of no partner or no sexual activity is an answer, so such a form can be fully
      completed although it has no global score. A woman who was inactive at baseline and active
      later has a missing baseline score, and so takes the mean of those observed.
  - section: Contrasts
    text: >-
      Each is the plain difference of two arms. The last three lincom lines of Appendix C have a
      slip of sign.
  - section: Confidence intervals
    text: >-
      Those of the mixed models are based on the normal distribution, as in Stata's xtmixed. Those
      of any fallback regression are based on the t distribution, as in Stata's regress.
  - section: Follow-up
    text: >-
      A questionnaire counts as obtained if any field is filled in, including its method and the
      questions on the app and on blinding, and as returned unless the method is telephone.
      Percentages within the target period, and those of Tables 12.1.11a and 12.1.11b, are of
      everyone randomised.
  - section: Size of the main trial
    text: >-
      The SAP collects the SD of pain acceptance and the loss at 6 months in order to size the main
      trial, but gives no design for it. The plan supposes two equal arms, analysis of covariance at
      6 months, 90% power at the two-sided 5% level, and a difference of 2, 3 or 4 points. These are
      illustrations, and not agreed important differences. The SD and correlation are pooled over
      the three arms, and loss includes questionnaires that were returned with no CPAQ-8 score.
  - section: Recruitment
    text: >-
      The SAP does not give the day that recruitment opened. The plan's 2 May 2016 is a stand-in,
      to be replaced before real data are analysed.

simulation:       # invented figures, chosen only to look plausible
  dropout: 0.2
  missing: 0.04
  events:
    sessions: {mean: 30, days: 70}
    serious_events: {mean: 0.05}
  variables:
    age: {mean: 36, sd: 8}
    weight: {mean: 71, sd: 13}
    height: {mean: 164, sd: 7}
    living: {shares: {1: 0.2}}
    employment: {shares: {1: 0.6, 6: 0.01}}
    education: {shares: {1: 0.01, 2: 0.02, 3: 0.2, 4: 0.25, 5: 0.42}}
    ethnicity: {shares: {1: 0.45, 2: 0.15, 5: 0.25}}
    smoker: {shares: {Yes: 0.4}}
    cigarettes: {mean: 50, sd: 22}
    units: {mean: 7, sd: 5}
    pain_week: {mean: 6.5, sd: 2}
    method: {shares: {phone: 0.25}, missing: 0}
    sessions.DURATION: {mean: 14, sd: 4}
    usability: {mean: 70, sd: 14}
    acceptance: {mean: 22, sd: 8, effects: {intervention: [3, 4, 4], active: 1}}
    depression: {mean: 8.5, sd: 3.5, effects: {intervention: -1}}
    mindfulness: {effects: {intervention: 2}}
