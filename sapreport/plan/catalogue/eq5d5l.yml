name: EQ-5D-5L
citation: Herdman M, Gudex C, Lloyd A, Janssen M, Kind P, Parkin D, et al. Qual Life Res 2011;20:1727-36.
items:
  - {names: [mobility, self_care, usual_activities, pain, anxiety], codes: [1, 2, 3, 4, 5]}
scores:
  mobility: {label: Mobility, items: [mobility], <<: &domain {range: [1, 5], better: lower}}
  self_care: {label: Self-care, items: [self_care], <<: *domain}
  usual_activities: {label: Usual activities, items: [usual_activities], <<: *domain}
  pain: {label: Pain or discomfort, items: [pain], <<: *domain}
  anxiety: {label: Anxiety or depression, items: [anxiety], <<: *domain}
