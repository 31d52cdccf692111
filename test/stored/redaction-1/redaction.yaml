version: 1
names:
  - patient_id
expressions:
  - '(?i)emp-(?<secret>\d{6})'
