// The command masks the samples in every output format, and honours the user's own rules.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { lines } from '../../support/scratch.js';
import { readSamples } from './score.js';

const WRAPPERS = {
  'plain text': (text) => `2026-03-01 10:00:00 INFO ${text}`,
  JSON: (text) => JSON.stringify({ time: '2026-03-01T10:00:00Z', level: 'info', msg: 'seen', detail: text }),
  logfmt: (text) => `time=2026-03-01T10:00:00Z level=info msg=${JSON.stringify(text)}`,
  'an access log': (text) =>
    `- - - [01/Mar/2026:10:00:00 +0000] "GET /?q=${encodeURIComponent(text)} HTTP/1.1" 200 5 "-" "curl/8.5.0"`,
};

function allOutputs(kerf, ...args) {
  kerf.out('slice', ...args, '-o', 'sqlite', '--out', 'a.db');
  const texts = ['raw', 'jsonl', 'csv'].map((format) => kerf.out('slice', ...args, '-o', format));
  return [...texts, readFileSync(kerf.path('a.db'), 'latin1')];
}

test.each(Object.keys(WRAPPERS))(
  'no output shows a secret in %s',
  (wrapper) => {
    const kerf = commandLine();
    const samples = readSamples('tuning').filter(({ line }) => line.includes('§'));
    kerf.file('a.log', lines(...samples.map(({ text }) => WRAPPERS[wrapper](text))));
    for (const output of allOutputs(kerf, 'a.log', '--redact')) {
      expect(output.match(/secret-[\da-f]{10}/g).length).toBeGreaterThanOrEqual(samples.length);
      expect(
        samples
          .filter(({ marked }) => marked.some(({ value }) => value.startsWith('Madeup') && output.includes(value)))
          .map(({ line }) => line),
      ).toEqual([]);
    }
  },
  120_000,
);

function withRules(yaml) {
  const kerf = commandLine();
  mkdirSync(process.env.KERF_HOME, { recursive: true });
  kerf.file('a.log', lines('2026-03-01 10:00:00 INFO patientId=70412 badge EMP%2D123456 room=blue {"mrn":880011} n=5'));
  if (yaml) writeFileSync(join(process.env.KERF_HOME, 'redaction.yaml'), yaml);
  return kerf;
}

test('stored rules and those of one run add up, in every output', () => {
  const kerf = withRules("version: 1\nnames: [patient_id]\nexpressions: ['(?i)emp-(?<secret>\\d{6})']\n");
  const outputs = allOutputs(kerf, 'a.log', '--redact-name', 'room', '--redact-name', 'MRN', '--redact-regex', 'badge');
  expect(outputs[0].replace(/secret-\w{10}/g, '*')).toBe(
    '2026-03-01 10:00:00 INFO patientId=* * EMP%2D* room=* {"mrn":"*"} n=5\n',
  );
  for (const output of outputs) expect(output).not.toMatch(/70412|123456|blue|badge|880011/);
});

test.each([
  ['names: [a]\n', 'line 1: version is missing'],
  ['version: 2\n', 'line 1: version must be 1'],
  ['version: 1\nname: [a]\n', 'line 2: name is no known key'],
  ['version: 1\nnames:\n  - a\n  - a=b\n', 'line 4: names has "a=b", which is no name'],
  ["version: 1\nexpressions:\n  - '(a'\n", 'line 3: expressions has (a, which is no regular expression'],
  ["version: 1\nexpressions: ['a*']\n", 'line 2: expressions has a*, which matches empty text'],
])('%j stops the export before anything is written', (yaml, message) => {
  const kerf = withRules(yaml);
  const { status, stderr } = kerf.run(['slice', 'a.log', '--redact', '--out', 'out.log']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`redaction.yaml, ${message}`)]);
  expect(existsSync(kerf.path('out.log'))).toBe(false);
});

test('entries that share a timeout are all masked, in their order', () => {
  const kerf = withRules();
  const textWith = (badge) =>
    Array.from({ length: 5000 }, (_, n) => `2026-03-01 10:00:00 INFO entry ${n} of ${badge}\n`).join('');
  kerf.file('a.log', textWith('EMP-123456'));
  const { stdout } = kerf.run(['slice', 'a.log', '--redact-regex', 'EMP-\\d+']);
  expect(stdout.replace(/secret-\w{10}/g, '*')).toBe(textWith('*'));
});

test('an error in an option is wrong usage', () => {
  const { status, stderr } = withRules().run(['slice', 'a.log', '--redact-regex', '[a']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--redact-regex has [a')]);
});

test('an expression that runs away is stopped, and its entry is not written', () => {
  const kerf = withRules();
  kerf.file('a.log', lines(`2026-03-01 10:00:00 INFO ${'a'.repeat(60)}!`));
  const { status, stdout, stderr } = kerf.run(['slice', 'a.log', '--redact-regex', '(a+)+$']);
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining('was stopped')]);
});
