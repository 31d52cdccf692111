import { expect, test } from 'vitest';
import { readLines } from '../../support/sample-of.js';

const logOf = (...timestamps) => timestamps.map((timestamp) => `${timestamp} up`);
const firstDate = ({ entries }) => entries[0].iso.slice(0, 10);

test.each([
  ['a later day past the 12th', ['11/03/2026 09:00:00', '13/03/2026 09:00:00'], '2026-03-11', 'day-first'],
  ['the same, month first', ['03-11-2026 09:00:00', '03-13-2026 09:00:00'], '2026-03-11', 'month-first'],
  ['a midnight', ['03/04/2026 23:50:00', '04/04/2026 00:10:00'], '2026-04-03', 'day-first'],
  ['a midnight in its own zone', ['03/04/2026 23:50:00 +0900', '04/04/2026 00:10:00 +0900'], '2026-04-03', 'day-first'],
  ['custom, with dots', ['03.04.2026 09:00:00'], '2026-04-03', 'day-first'],
  ['custom, without a year', ['03-04 09:00:00'], '2026-03-04', 'month-first'],
  ['a day past the 12th, against custom', ['03.04.2026 09:00:00', '03.14.2026 09:00:00'], '2026-03-04', 'month-first'],
])('the order is determined by %s', (_, timestamps, date, used) => {
  const choice = readLines(logOf(...timestamps));
  expect(firstDate(choice)).toBe(date);
  expect(choice).toMatchObject({ dayOrder: { used, settled: true }, warnings: [] });
});

test('the order is determined by the day on which the file was written', () => {
  const choice = readLines(logOf('03/04/2026 09:00:00'), { modified: Date.UTC(2026, 3, 3, 9) * 1000 });
  expect(firstDate(choice)).toBe('2026-04-03');
  expect(choice.dayOrder).toEqual({ used: 'day-first', settled: true });
});

test('an order that nothing determines is reported with the way out, which works', () => {
  const lines = logOf('03/04/2026 09:00:00', '03/04/2026 09:00:01');
  const guessed = readLines(lines);
  expect(firstDate(guessed)).toBe('2026-03-04');
  expect(guessed.dayOrder).toEqual({ used: 'month-first', settled: false });
  expect(guessed.warnings).toMatchObject([
    {
      code: 'day-order-ambiguous',
      message: expect.stringContaining('--day-order day-first'),
      data: { used: 'month-first' },
    },
  ]);

  const overridden = readLines(lines, { dayOrder: 'day-first' });
  expect(firstDate(overridden)).toBe('2026-04-03');
  expect(overridden).toMatchObject({ dayOrder: { used: 'day-first', settled: true }, warnings: [] });
});

test('days that follow each other are likelier than months, but prove nothing', () => {
  const choice = readLines(logOf('03/04/2026 09:00:00', '04/04/2026 09:00:00', '05/04/2026 09:00:00'));
  expect(choice.dayOrder).toEqual({ used: 'day-first', settled: false });
});

test("a user's format keeps its order unless the user switches it", () => {
  const format = {
    name: 'own',
    file: 'own.yaml',
    syntax: 'pattern',
    pattern: ['^(?<time>)'],
    time: { format: '%D %T' },
    samples: [],
  };
  const lines = logOf('03/04/26 09:00:00');
  expect(readLines(lines, { format })).toMatchObject({
    dayOrder: { used: 'month-first', settled: true },
    warnings: [],
  });
  expect(firstDate(readLines(lines, { format, dayOrder: 'day-first' }))).toBe('2026-04-03');
});

test('the order applies to a JSON value, and not to a date that begins with its year', () => {
  expect(firstDate(readLines(['{"time":"03/04/2026 09:00:00"}'], { dayOrder: 'day-first' }))).toBe('2026-04-03');
  const iso = readLines(logOf('2026-03-04 09:00:00'), { dayOrder: 'day-first' });
  expect([firstDate(iso), iso.dayOrder]).toEqual(['2026-03-04', null]);
});

test.each([
  ['the later year, first', ['19/06/11 09:00:00'], '2019-06-11', 1],
  ['the later year, last', ['14/03/26 09:00:00'], '2026-03-14', 1],
  ['no year in the future', ['30/03/21 09:00:00'], '2021-03-30', 0],
  ['the year first, when it has no separators', ['110609 090000'], '2011-06-09', 1],
  ['the year that stays while days pass', ['14/03/21 09:00:00', '14/03/23 09:00:00'], '2014-03-21', 0],
])('of two-digit years: %s', (_, timestamps, date, warnings) => {
  const choice = readLines(logOf(...timestamps));
  expect(firstDate(choice)).toBe(date);
  expect(choice.warnings.filter(({ message }) => message.includes('--time-format'))).toHaveLength(warnings);
});
