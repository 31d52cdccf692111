import { expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { checkSamples } from '../../support/check-samples.js';

const check = (text, expected) =>
  checkSamples(
    {
      name: 'billing',
      title: 'Billing',
      syntax: 'pattern',
      pattern: [String.raw`^(?<time>\S+ \S+) \| (?<level>\w+) \| (?<took>\d+) \| (?<message>.*)$`],
      time: { format: '%m-%d-%Y %H:%M:%S', zone: 'Europe/Berlin' },
      samples: [{ text, expect: expected }],
    },
    UTF8,
  );

const LINE = '03-01-2026 11:00:00 | WARN | 12 | slow';

test("a sample is read in the format's zone, with its continuation lines", () => {
  const expected = { time: '2026-03-01T10:00:00Z', level: 'warn', took: 12, message: 'slow\n  very', user: null };
  expect(check(`${LINE}\n  very\n${LINE}`, expected)).toEqual([]);
});

test('each mismatch names its field and both values', () => {
  expect(check(LINE, { took: 13, user: 'mira', time: '2026-03-01T10:00:00.5Z' })).toEqual([
    'Sample 1 of billing: took is 12, but should be 13.',
    'Sample 1 of billing: user is missing, but should be "mira".',
    'Sample 1 of billing: time is "2026-03-01T10:00:00.000Z", but should be "2026-03-01T10:00:00.5Z".',
  ]);
});

test('a sample fails when the format does not match it or cannot read its timestamp', () => {
  expect(check('slow', {})).toEqual(['Sample 1 of billing: the format does not match "slow".']);
  expect(check('2026-03-01 11:00:00 | WARN | 12 | slow', {})[0]).toMatch(/time is missing/);
});
