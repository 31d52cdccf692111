version: 1
rules:
  - name: payment errors
    sources: ['*.log']
    tz: Europe/Berlin
    query: level>=error payment
    when: { count: 3, within: 1m }
    cooldown: 10m
    redact: true
    notify:
      - webhook: http://127.0.0.1:9000/hook
      - mail: { smtp: 'smtp://127.0.0.1:2525', from: kerf@example.com, to: [ops@example.com] }
      - syslog: tcp://127.0.0.1:5514
      - command: [cat]
      - desktop
  - name: silence
    sources: [app.log]
    when: { absent: 10m }
    notify: [desktop]
