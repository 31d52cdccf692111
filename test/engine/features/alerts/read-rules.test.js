import { expect, test } from 'vitest';
import { readRules } from '../../../../electron/engine/features/alerts/read-rules.ts';
import { lines } from '../../../support/scratch.js';

const ENVIRONMENT = { TOKEN: 'sesame', BROKEN: 'open sesame', EMPTY: '', LINES: 'sesame\r\nX: y' };
const HEAD = ['version: 1', 'rules:', '  - name: errors', '    sources: [a.log]'];
const read = (...rows) => readRules(lines(...rows), '.', ENVIRONMENT);
const said = (found) => found.map(({ line, message }) => `${line}: ${message}`).join('\n');
const mail = (more) => `mail: { smtp: 'smtp://mail.example.com', from: a@example.com, to: b@example.com, ${more} }`;

test('reads a rule with every kind of channel, and a list that is shared by an alias', () => {
  const { rules, errors, warnings } = read(
    ...HEAD,
    '    query: level>=error payment',
    '    when: { count: 3, within: 1m }',
    '    cooldown: 1h 30m',
    '    notify: &team',
    '      - webhook: https://hooks.example.com/T1/sesame',
    `      - ${mail("user: kerf, password: '${TOKEN}'")}`,
    '      - syslog: tcp://logs.example.com:5514',
    '      - command: [page, --key, sesame]',
    '      - desktop',
    '  - { name: quiet, sources: b.log, when: { absent: 10m }, notify: *team }',
  );
  expect([...errors, ...warnings]).toEqual([]);
  expect(rules).toMatchObject([
    { line: 3, query: 'level>=error payment', when: { kind: 'count', count: 3, within: 60_000 }, cooldown: 5_400_000 },
    { line: 14, query: '', sources: ['b.log'], when: { kind: 'absent', absent: 600_000 }, cooldown: 0 },
  ]);
  expect(rules[1].channels.map(({ label }) => label)).toEqual([
    'webhook https://hooks.example.com/…',
    'mail to b@example.com through smtp://mail.example.com',
    'syslog tcp://logs.example.com:5514',
    'command page with 2 arguments',
    'desktop',
  ]);
});

test.each([
  ['', /^1: A rules file must have the keys version, rules/],
  ['rules: [x]', /^1: version is missing/],
  ['version: 2\nrules: [x]', /^1: version must be 1/],
  ['version: 1\nrules: []', /^2: rules must not be empty/],
  ['version: 1\nrules:\n  - name: a\n   query: b', /^4: This is not YAML/],
  [lines(...HEAD), /^3: rules.notify is missing/],
  [
    lines(...HEAD, '    notify: [desktop]', ...HEAD.slice(2), '    notify: [desktop]'),
    /^6: rules.name is also that of the rule on line 3/,
  ],
])('an error in the outline: %j', (text, expected) => {
  expect(said(read(text).errors)).toMatch(expected);
});

test.each([
  ['quary: a', 'rules.quary is no known key; use name, sources'],
  ['query: a AND (b', 'rules.query is invalid.'],
  ['query: 500', 'put it in single quotes'],
  ['when: { count: 3 }', 'must be like { count: 3, within: 1m }'],
  ['when: { count: 3, within: 1m, absent: 1m }', 'must be like'],
  ['when: { count: 0, within: 1m }', 'rules.when.count must be a whole number from 1'],
  ['when: { absent: 0s }', 'must be longer than zero'],
  ['cooldown: 10', 'with a unit'],
  ['cooldown: soon', 'must be a length of time'],
  ['tz: Mars/Olympus', 'rules.tz is invalid.'],
  ["extract: '(?<a>'", 'rules.extract is invalid.'],
])('an error in a rule: %s', (row, expected) => {
  const { rules, errors } = read(...HEAD, '    notify: [desktop]', `    ${row}`);
  expect([rules, errors]).toEqual([[], [{ line: 6, message: expect.stringContaining(expected) }]]);
});

test.each([
  ['https://example.com/sesame', 'must list channels'],
  ['{ webhook: https://example.com, body: slack }', 'each after its own dash'],
  ['webhook: example.com/sesame', 'must be an address that starts with https:// or http://'],
  ['webhook: ${BROKEN}', 'must be an address'],
  ['webhook: ${MISSING}', 'needs the environment variable MISSING'],
  ['webhook: https://example.com/${EMPTY}', 'needs the environment variable EMPTY'],
  ['webhook: { url: ${TOKEN} }', 'anything with ${…} in single quotes'],
  ['webhook: { url: https://example.com, body: irc }', 'must be one of json, slack, discord'],
  ['webhook: http://me:${TOKEN}@example.com', 'would carry credentials unencrypted'],
  ["webhook: { url: http://example.com, headers: { X-Key: '${TOKEN}' } }", 'would carry credentials unencrypted'],
  ["webhook: { url: https://example.com, headers: { X-Key: '${LINES}' } }", 'values on one line'],
  ['webhook: { url: https://example.com, ca: missing.pem }', 'Cannot read missing.pem'],
  [mail('user: kerf'), 'needs a password'],
  [mail("user: kerf, password: '${TOKEN}', starttls: false"), 'would send the password unencrypted'],
  ["mail: { smtp: 'smtp://me:open/sesame@example.com', from: a@example.com, to: b@example.com }", 'write / as %2F'],
  ["mail: { smtp: 'smtp://me:25/sesame@example.com', from: a@example.com, to: b@example.com }", 'write / as %2F'],
  [
    "mail: { smtp: 'smtp://example.com', from: a@example.com, to: 'b@example.com, c@example.com' }",
    'or a list of such',
  ],
  ['syslog: http://example.com', 'udp:// or tcp:// or tls://'],
  ['syslog: { url: tcp://example.com, ca: package.json }', 'must start with tls://'],
  ['syslog: { url: tcp://example.com, maxMessage: 100 }', 'Give one from 1024'],
  ['command: ./page.sh sesame', 'no shell splits it'],
])('an error in a channel, with no secret in its message: %s', (row, expected) => {
  const text = said(read(...HEAD, '    notify:', '      - desktop', `      - ${row}`).errors);
  expect(text).toMatch(/^7: /);
  expect(text).toContain(expected);
  expect(text).not.toContain('sesame');
});

test('a password in the file works, with a warning', () => {
  const { rules, warnings } = read(...HEAD, '    notify:', `      - ${mail('user: kerf, password: sesame')}`);
  expect([rules.length, said(warnings)]).toEqual([1, expect.stringMatching(/^6: A password is written in the file/)]);
});

test('an @ after the host is no login', () => {
  const { rules } = read(...HEAD, '    notify:', '      - webhook: https://example.com:8443?to=ops@example.org');
  expect(rules[0].channels[0].label).toBe('webhook https://example.com:8443/…');
});
