version: 1
name: billing
pattern: '^(?<time>\S+ \S+) \| (?<level>\w+) \| (?<took>\d+) \| (?<message>.*)$'
time: { format: '%m-%d-%Y %H:%M:%S', zone: Europe/Berlin }
types: { took: integer }
multiline: { mode: until, end: '^END', inclusive: true }
samples:
  - text: '03-01-2026 10:00:00 | WARN | 12 | slow'
    expect: { level: warn, took: 12 }
