format: 1
label: South
id: Nr
tables:
  main: south.csv
visits: {t0: 0, t1: 3 months}
arm: {column: Arm, codes: {MT: manual, UC: gp}}
questionnaires:
  eq5d3l: {column: "EQ_{visit}", pattern: (.)(.)(.)(.)(.)}
attributes:
  sex: {column: Who, pattern: '([wm])\d+', codes: {w: female, m: male}}
  age: {column: Who, pattern: '[wm](\d+)'}
  pain: "VAS_{visit}"
