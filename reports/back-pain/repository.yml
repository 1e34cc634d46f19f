format: 1
title: Low Back Pain Repository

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
    sham: {label: Sham control, of: [sham_acupuncture, sham_electrotherapy, mock_tens, sham_advice]}
    usual: {label: GP or usual care, of: [gp, waiting_list]}

windows:                                      # Table 7.1; 26 and 52 weeks count as 6 and 12 months
  baseline: {label: Baseline, day: 0}
  short: {label: Short term, day: 3 months, days: [8 weeks, 3 months]}
  mid: {label: Mid term, day: 6 months, days: [26 weeks, 6 months]}
  long: {label: Long term, day: 12 months, days: [52 weeks, 12 months]}

instruments:
  all: {impute: under 30%}                    # 8.3

classes:
  demographics:                               # 5.1 and 5.2
    label: Demographics
    attributes:
      age: {label: Age, unit: years, range: [18, 110], usual: [18, 90]}
      sex: {label: Sex, levels: {female: Female, male: Male}}
      ethnicity: {label: Ethnicity, levels: {white: White, other: Other}}
      education: {label: Education, levels: {school: School, further: Further, degree: Degree}}
      bmi: {label: Body mass index, unit: kg/m², range: [10, 90], usual: [15, 50]}
      employment:
        label: Employment
        levels: {working: Working, sick_leave: On sick leave, not_working: Not working}
  history:
    label: Treatment history
    attributes:
      previous_treatment: {label: Previous treatment, levels: [No, Yes]}
      narcotics: {label: Use of narcotics, levels: [No, Yes]}
      expectation: {label: Treatment expectation, unit: 0 to 10, range: [0, 10]}
  survival:
    label: Survival
    attributes:
      died: {label: Time of death, unit: days from randomisation, range: [0, null]}
  disability:                                 # 4.1
    label: Physical disability
    repeated: true
    attributes:
      rmdq: {score: rmdq}
      ffbhr: {score: ffbhr}
      cpg_disability: {score: cpg_disability, label: CPG disability}
      odi: {score: odi}
      pdi: {score: pdi}
      psfs: {score: psfs}
      troublesomeness: {score: troublesomeness}
  pain:                                       # 4.2
    label: Pain
    repeated: true
    attributes:
      vas_average: {label: Average pain in the past week, unit: 0 to 100, range: [0, 100]}
      vas_worst: {label: Worst pain in the past week, unit: 0 to 100, range: [0, 100]}
      cpg_pain: {score: cpg_pain}
      cpg_current: {score: cpg_pain.current}
      cpg_worst: {score: cpg_pain.worst}
      cpg_average: {score: cpg_pain.average}
      bodily_pain: {label: SF-12 or SF-36 bodily pain, range: [0, 100]}
  quality_of_life:                            # 4.4 and 4.5
    label: Quality of life
    repeated: true
    attributes:
      pcs: {label: Physical component summary, range: [0, 100]}
      mcs: {label: Mental component summary, range: [0, 100]}
      eq5d: {score: eq5d3l.utility}
      eq5d_anxiety: {score: eq5d3l.anxiety, label: EQ-5D-3L anxiety or depression}
  distress:                                   # 4.3
    label: Psychological distress
    repeated: true
    attributes:
      hads_depression: {score: hads.depression, label: HADS depression}
      hads_anxiety: {score: hads.anxiety, label: HADS anxiety}
      dass_depression: {score: dass21.depression, label: DASS depression}
      dass_anxiety: {score: dass21.anxiety, label: DASS anxiety}
      bdi: {score: bdi}
      cesd: {score: cesd}
      mzdi: {score: mzdi}
  beliefs:                                    # 5.3.1 to 5.3.3
    label: Fear avoidance, catastrophising and coping
    repeated: true
    attributes:
      fabq_physical: {score: fabq.physical}
      fabq_work: {score: fabq.work}
      tsk: {score: tsk}
      bbq: {score: bbq}
      albpsq_fear: {score: albpsq_fear}
      csq_catastrophising: {score: csq.catastrophising}
      csq_coping: {score: csq.coping}
      prss_catastrophising: {score: prss.catastrophising}
      prss_coping: {score: prss.coping}
      pseq: {score: pseq}
  perception:                                 # 5.3.4
    label: Sensory and affective perception
    repeated: true
    attributes:
      mcgill_sensory: {score: mcgill.sensory}
      mcgill_affective: {score: mcgill.affective}
      mspq: {score: mspq}
      ses_sensory: {score: ses.sensory}
      ses_affective: {score: ses.affective}
  resource_use:                               # 4.6.1 and 8.3
    label: Resource use
    repeated: true
    accrues: true
    attributes:
      gp_visits: {label: GP visits, range: [0, 200]}
      physio_visits: {label: Physiotherapy visits, range: [0, 200]}
      outpatient_visits: {label: Outpatient visits, range: [0, 200]}
      inpatient_nights: {label: Inpatient nights, range: [0, 365], usual: [0, 40]}

approached:                                   # invented, like the trials
  aspen: {label: Aspen, participants: 420, reason: No reply}
  beech: {label: Beech, participants: 310, reason: Data no longer held}
  yew: {label: Yew, participants: 185, reason: Declined to share}
