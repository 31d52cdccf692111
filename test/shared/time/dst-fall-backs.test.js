import fc from 'fast-check';
import { expect, test } from 'vitest';
import { every, mismatches, resolvedTimes } from '../../support/resolved-times.js';
import { runs } from '../../support/soak.js';

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const at = Date.parse;

const writers = new Map();
/** As 2025-10-26 02:30:00. */
function wallText(time, timeZone) {
  if (!writers.has(timeZone))
    writers.set(timeZone, new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  return writers.get(timeZone).format(time);
}

function misread(times, { zone = 'Europe/Berlin', layout = '%F %T', from = 0 } = {}) {
  const rows = times.map((time) => wallText(time, zone).slice(from));
  return mismatches(resolvedTimes(rows, layout, { zone, modified: times.at(-1) }), times);
}

// Berlin's clocks went from 03:00 back to 02:00 at 01:00 UTC.
const NIGHT = every(7 * SECOND, '2025-10-25T22:00Z', 3000);

test.each([
  ['Europe/Berlin', '2025-10-25T22:00Z'],
  ['America/New_York', '2025-11-02T03:00Z'],
  ['Australia/Lord_Howe', '2025-04-05T12:00Z'],
  ['America/Santiago', '2025-04-06T00:00Z'],
])('both passes of the hour get their own times in %s', (zone, first) => {
  expect(misread(every(7 * SECOND, first, 3000), { zone })).toEqual([]);
});

test('also without a year, or without a date', () => {
  expect(misread(NIGHT, { layout: '%m-%d %T', from: 5 })).toEqual([]);
  expect(misread(NIGHT, { layout: '%T', from: 11 })).toEqual([]);
});

test('in every autumn of a long log', () => {
  expect(misread(every(20 * MINUTE, '2023-10-01T00:00Z', 56_000))).toEqual([]);
});

test.each([
  ['begins in the first pass', '00:30', '03:00'],
  ['begins in the second pass', '01:30', '03:00'],
  ['ends in the first pass', '00:00', '00:40'],
  ['ends in the second pass', '00:00', '01:01'],
  ['lies within the two', '00:55', '01:05'],
  ['lies within the second', '01:10', '01:20'],
])('in a log that %s', (_, from, until) => {
  const isInside = (time) => time >= at(`2025-10-26T${from}Z`) && time < at(`2025-10-26T${until}Z`);
  expect(misread(NIGHT.filter(isInside))).toEqual([]);
});

test('when one pass has a few lines and the other a great many', () => {
  const few = (first) => every(19 * MINUTE, first, 4);
  const many = (first) => every(SECOND, first, 3600).flatMap((time) => [time, time, time, time]);
  const around = (...times) => [at('2025-10-25T20:00Z'), ...times, at('2025-10-26T05:00Z')];
  expect(misread(around(...many('2025-10-26T00:00Z'), ...few('2025-10-26T01:02Z')))).toEqual([]);
  expect(misread(around(...few('2025-10-26T00:00Z'), ...many('2025-10-26T01:00Z')))).toEqual([]);
});

test('wherever the bursts of the night lie', () => {
  const burst = fc.record({ minute: fc.nat(4 * 60 - 1), count: fc.integer({ min: 1, max: 3000 }) });
  fc.assert(
    fc.property(fc.array(burst, { maxLength: 4 }), (bursts) => {
      const first = '2025-10-25T23:00Z';
      const crowded = bursts.flatMap(({ minute, count }) => Array(count).fill(at(first) + minute * MINUTE));
      expect(misread([...every(HOUR / 6, first, 25), ...crowded].toSorted((a, b) => a - b))).toEqual([]);
    }),
    { seed: 33, numRuns: runs(60), endOnFailure: true },
  );
});

test('a line that is a little late sets no clock back', () => {
  const times = every(SECOND, '2025-10-25T23:50Z', 1800);
  [times[900], times[930]] = [times[930], times[900]];
  expect(misread(times)).toEqual([]);
});
