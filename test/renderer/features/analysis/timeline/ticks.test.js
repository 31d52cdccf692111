import { expect, test } from 'vitest';
import { ticksOver } from '../../../../../renderer/features/analysis/timeline/ticks.ts';
import { zoneNamed } from '../../../../../shared/time/zone.ts';

function ticks(from, until, maxTicks, zone) {
  const span = { from: Date.parse(from) * 1000, until: Date.parse(until) * 1000 };
  return ticksOver(span, maxTicks, zoneNamed(zone)).map(
    ({ time, text }) => `${text} at ${new Date(time / 1000).toISOString().slice(0, 16)}`,
  );
}

test("months start at the zone's midnight, in summer too", () => {
  expect(ticks('2026-01-20', '2026-05-10', 5, 'Europe/Berlin')).toEqual([
    '2026-02 at 2026-01-31T23:00',
    '2026-03 at 2026-02-28T23:00',
    '2026-04 at 2026-03-31T22:00',
    '2026-05 at 2026-04-30T22:00',
  ]);
});

test('quarters are counted from January', () => {
  expect(ticks('2025-08-15', '2026-06-01', 4, 'America/New_York')).toEqual([
    '2025-10 at 2025-10-01T04:00',
    '2026-01 at 2026-01-01T05:00',
    '2026-04 at 2026-04-01T04:00',
  ]);
});

test('decades have round years', () => {
  expect(ticks('1957-06-01', '2019-12-31T20:00Z', 4, 'Asia/Tokyo')).toEqual(
    [1960, 1980, 2000, 2020].map((year) => `${year} at ${year - 1}-12-31T15:00`),
  );
});

test('weeks start on Mondays', () => {
  expect(ticks('2026-03-01', '2026-03-15', 3, 'UTC')).toEqual([
    '2026-03-02 at 2026-03-02T00:00',
    '2026-03-09 at 2026-03-09T00:00',
  ]);
});

test('a chart that has no width yet has no ticks', () => {
  expect(ticks('2026-03-01', '2026-03-15', 0, 'UTC')).toEqual([]);
});
