import { expect, test } from 'vitest';
import { asIso, every, mismatches, resolvedTimes } from '../../support/resolved-times.js';

const MODIFIED = Date.parse('2026-12-01');
const LAYOUTS = ['%Y-%m-%d %H:%M:%S', '%m/%d %H:%M:%S', '%s'];
const dated = (time) => new Date(time).toISOString().slice(0, 19).replace('T', ' ');
const yearless = (time) => dated(time).slice(5).replace('-', '/');
const epoch = (time) => String(time / 1000);

test.each([
  ['after a dated timestamp', [dated, yearless, yearless]],
  ['after a count of seconds', [epoch, yearless, yearless]],
  ['before a dated timestamp', [yearless, yearless, dated]],
])('a timestamp without a year takes it from its neighbours: %s', (_, spellings) => {
  const times = every(86_400_000, '2019-12-30T10:00:00Z', 3);
  const rows = times.map((time, index) => spellings[index](time));
  expect(asIso(resolvedTimes(rows, LAYOUTS, { modified: MODIFIED }))).toEqual(asIso(times));
});

test('also in a log of several years', () => {
  const times = every(86_400_000, '2019-03-01T10:00:00Z', 1001);
  const rows = times.map((time, index) => (index % 10 === 5 ? yearless(time) : dated(time)));
  expect(mismatches(resolvedTimes(rows, LAYOUTS, { modified: MODIFIED }), times)).toEqual([]);
});
