# Copy this to TRIAL.yml for each trial. A file whose name starts with _ is ignored.
format: 1
label: The trial's name
id: id
tables:                       # in raw/TRIAL/; the first has everyone randomised
  people: {file: baseline.csv, missing: 999}
  forms: {file: questionnaires.csv, visit: month}
visits: {0: 0, 3: 3 months, 12: 12 months}      # the trial's code: when it was planned
variables:                    # checked, but never stored
  born: {column: dob, type: date}
  randomised: {column: date_randomised, type: date}
arm: {column: group, codes: {1: treatment, 2: usual_care}}
questionnaires:               # items, which are stored and scored
  hads: "hads{item}"
attributes:
  age: {expr: floor((randomised - born) / 365.25)}
  sex: {column: gender, codes: {F: female, M: male}}
  pain: {column: pain_out_of_10, multiply: 10}
  gp_visits: {column: gp, visits: follow-up}
