name: EQ-5D-3L
citation: "EuroQol Group. Health Policy 1990;16:199-208. UK tariff: Dolan P. Med Care 1997;35:1095-108."
items:
  - {names: &all [mobility, self_care, usual_activities, pain, anxiety], codes: [1, 2, 3]}
scores:
  utility:
    label: EQ-5D-3L utility
    items: *all
    range: [-0.594, 1]
    better: higher
    tariff:
      items:
        mobility: [0, 0.069, 0.314]
        self_care: [0, 0.104, 0.214]
        usual_activities: [0, 0.036, 0.094]
        pain: [0, 0.123, 0.386]
        anxiety: [0, 0.071, 0.236]
      once: {2: 0.081, 3: 0.269}
  mobility: {label: Mobility, items: [mobility], <<: &domain {range: [1, 3], better: lower, bands: {No problems: 1, Moderate: 2, Extreme: 3}}}
  self_care: {label: Self-care, items: [self_care], <<: *domain}
  usual_activities: {label: Usual activities, items: [usual_activities], <<: *domain}
  pain: {label: Pain or discomfort, items: [pain], <<: *domain}
  anxiety: {label: Anxiety or depression, items: [anxiety], <<: *domain}
