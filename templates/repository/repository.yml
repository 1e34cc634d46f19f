format: 1
title: Trial repository
sources: raw                  # each trial's files go in raw/TRIAL/, and its mapping in mappings/TRIAL.yml

arms:                         # every treatment that any trial has, and how they are grouped
  levels: {treatment: Treatment, placebo: Placebo, usual_care: Usual care}
  groups:
    control: {label: Control, of: [placebo, usual_care]}

windows:                      # the times under which visits are pooled, in order
  baseline: {label: Baseline, day: 0, days: [null, 0]}
  short: {label: Short term, day: 3 months, days: [8 weeks, 3 months]}
  mid: {label: Mid term, day: 6 months, days: [24 weeks, 7 months]}
  long: {label: Long term, day: 12 months, days: [48 weeks, 13 months]}

classes:                      # add classes and attributes at any time
  demographics:
    label: Demographics
    attributes:
      age: {label: Age, unit: years, range: [0, 120], usual: [18, 95]}
      sex: {label: Sex, levels: {female: Female, male: Male}}
      education: {label: Education, levels: {school: School, further: Further, degree: Degree}}
      employment:
        label: Employment
        levels: {working: Working, sick_leave: On sick leave, not_working: Not working}
      bmi: {label: Body mass index, unit: kg/m², range: [10, 90], usual: [15, 50]}
  survival:
    label: Survival
    attributes:
      died: {label: Time of death, unit: days from randomisation, range: [0, null]}
  symptoms:
    label: Symptoms
    repeated: true
    attributes:
      pain: {label: Pain, unit: 0 to 100, range: [0, 100]}
      hads_anxiety: {score: hads.anxiety, label: HADS anxiety}
      hads_depression: {score: hads.depression, label: HADS depression}
  quality_of_life:
    label: Quality of life
    repeated: true
    attributes:
      pcs: {label: Physical component summary, range: [0, 100]}
      mcs: {label: Mental component summary, range: [0, 100]}
      eq5d: {score: eq5d3l.utility}
  resource_use:
    label: Resource use
    repeated: true
    accrues: true             # counts since the visit before, which add up
    attributes:
      gp_visits: {label: GP visits, range: [0, null]}
      outpatient_visits: {label: Outpatient visits, range: [0, null]}
      inpatient_nights: {label: Inpatient nights, range: [0, null]}

# approached:                 # trials whose data did not come
#   smith: {label: Smith 2009, participants: 240, reason: No reply}
