import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asIso, every, mismatches, resolvedTimes } from '../../support/resolved-times.js';
import { runs } from '../../support/soak.js';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const at = Date.parse;

/** Bursts of entries, some crowded and some sparse, with no gap longer than `longestGap`. */
const unevenTimes = (first, longestGap) =>
  fc
    .array(
      fc.oneof(
        fc.record({ count: fc.integer({ min: 1, max: 1500 }), gap: fc.integer({ min: 0, max: 3 }) }),
        fc.record({ count: fc.integer({ min: 1, max: 12 }), gap: fc.integer({ min: 1, max: longestGap / SECOND }) }),
      ),
      { minLength: 1, maxLength: 8 },
    )
    .map((bursts) => {
      let time = at(first);
      return bursts.flatMap(({ count, gap }) => Array.from({ length: count }, () => (time += gap * SECOND)));
    });

describe('timestamps without a year', () => {
  const timestampOf = (time) => new Date(time).toUTCString().replace(/^.{5}(\d\d) (\w+) \d+ (\S+).*/, '$2 $1 $3');
  const read = (times, overrides) =>
    resolvedTimes(times.map(timestampOf), '%b %e %T', { modified: times.at(-1), ...overrides });

  test('pass several New Years', () => {
    const times = every(5 * HOUR, '2021-11-20T00:00Z', 8000);
    expect(mismatches(read(times), times)).toEqual([]);
    expect(mismatches(read(times, { year: 2021, modified: at('2031-05-05') }), times)).toEqual([]);
  });

  test('get their years however unevenly the log was written', () => {
    fc.assert(
      fc.property(unevenTimes('2022-10-05T00:00Z', 150 * DAY), (times) => {
        expect(mismatches(read(times), times)).toEqual([]);
      }),
      { seed: 31, numRuns: runs(120), endOnFailure: true },
    );
  });

  test('count a quiet year between two crowded days of the same date', () => {
    const times = [
      ...every(SECOND, '2024-06-10T00:00Z', 20_000),
      ...every(90 * DAY, '2024-09-01T00:00Z', 3),
      ...every(SECOND, '2025-06-12T00:00Z', 17_000),
    ];
    expect(mismatches(read(times), times)).toEqual([]);
  });

  test('are found across megabytes of text without timestamps', () => {
    const times = every(100 * DAY, '2023-03-01T00:00Z', 7);
    const rows = times.map((time) => [timestampOf(time), 2_500_000]);
    expect(mismatches(resolvedTimes(rows, '%b %e %T', { modified: times.at(-1) }), times)).toEqual([]);
  });

  test('end in the last year that is not in the future', () => {
    const times = [at('2025-12-30T10:00Z'), at('2025-12-31T10:00Z')];
    expect(read(times, { modified: at('2026-06-01') })).toEqual(times);
    expect(read(times, { modified: at('2025-12-30T23:00Z') })).toEqual(times);
  });

  test('keep a late line from before New Year in its year', () => {
    const times = ['2025-12-31T23:59:58Z', '2026-01-01T00:00:01Z', '2025-12-31T23:59:59Z', '2026-01-01T00:00:02Z'].map(
      at,
    );
    expect(read(times)).toEqual(times);
    expect(read(times.slice(0, 3), { modified: times[3] })).toEqual(times.slice(0, 3));
  });

  test('go back to a leap year for 29 February, even if one line has it', () => {
    const times = [
      ...every(SECOND, '2024-02-28T12:00Z', 9000),
      at('2024-02-29T12:00Z'),
      ...every(SECOND, '2024-03-01T12:00Z', 7000),
    ];
    expect(mismatches(read(times, { modified: at('2026-08-01') }), times)).toEqual([]);
  });

  test('have no time on a 29 February that the given year lacks', () => {
    const rows = ['Feb 28 10:00:00', 'Feb 29 10:00:00', 'Mar 01 10:00:00'];
    expect(asIso(resolvedTimes(rows, '%b %e %T', { year: 2025, modified: at('2026-08-01') }))).toEqual([
      '2025-02-28T10:00:00.000Z',
      null,
      '2025-03-01T10:00:00.000Z',
    ]);
  });

  test('take the given year as written, whatever their offset from UTC', () => {
    const times = resolvedTimes(['Jan 01 00:30:00 +0100'], '%b %e %T %z', { year: 2026, modified: at('2026-08-01') });
    expect(asIso(times)).toEqual(['2025-12-31T23:30:00.000Z']);
  });

  test('take the year of the timestamps around them that have one', () => {
    const rows = ['2019 Aug 01 10:00:00', 'Aug 01 10:00:01', '2019 Aug 01 10:00:02'];
    const times = resolvedTimes(rows, ['%Y %b %e %T', '%b %e %T'], { modified: at('2026-08-01') });
    expect(times).toEqual(every(SECOND, '2019-08-01T10:00Z', 3));
  });

  describe.each([
    ['1 January', '2026-01-01T00:00:03Z'],
    ['31 December, west of Greenwich', '2025-12-31T19:00:03Z'],
  ])('of a device that boots on %s', (_, boot) => {
    const booting = (count) => every(SECOND, boot, count);
    const running = (day, count = 2000) => every(SECOND, `2026-${day}T08:00Z`, count);
    const logs = {
      'for one line': [...running('08-10'), ...booting(1), ...running('08-11', 1777)],
      'for most of the log': [10, 11, 12, 13, 14]
        .flatMap((day) => [...running(`08-${day}`, 40), ...booting(900)])
        .concat(running('08-15', 9)),
      'after weeks switched off': [...running('08-01'), ...booting(3000), ...running('08-29')],
      'in spring': [...running('03-10'), ...booting(3000), ...running('03-11')],
      'at the start': [...booting(300), ...running('03-10')],
      'at the end': [...running('08-10'), ...booting(300)],
    };
    test.each(Object.entries(logs))('move no other line and never lie in the future: %s', (_name, times) => {
      expect(mismatches(read(times, { modified: Math.max(...times) + HOUR }), times)).toEqual([]);
    });
  });

  test('still reach a true 1 January after a long silence', () => {
    const times = [at('2025-08-01T10:00Z'), at('2026-01-01T00:00:05Z')];
    expect(read(times)).toEqual(times);
    const quarterly = ['2025-10-02', '2026-01-01', '2026-04-01'].map(at);
    expect(read(quarterly)).toEqual(quarterly);
  });
});

describe('timestamps without a date', () => {
  const timestampOf = (time) => new Date(time).toISOString().slice(11, 19);
  const read = (times) => resolvedTimes(times.map(timestampOf), '%T', { modified: Math.max(...times) + MINUTE });

  test('pass many midnights', () => {
    const times = every(7 * MINUTE, '2026-01-05T22:00Z', 30_000);
    expect(mismatches(read(times), times)).toEqual([]);
  });

  test('get their dates however unevenly the log was written', () => {
    fc.assert(
      fc.property(unevenTimes('2026-03-01T20:00Z', 22 * HOUR), (times) => {
        expect(mismatches(read(times), times)).toEqual([]);
      }),
      { seed: 32, numRuns: runs(120), endOnFailure: true },
    );
  });

  test('keep a late line from before midnight on its day', () => {
    const times = ['2026-03-01T23:59:58Z', '2026-03-02T00:00:01Z', '2026-03-01T23:59:59Z', '2026-03-02T00:00:02Z'].map(
      at,
    );
    expect(read(times)).toEqual(times);
  });

  test('start no new day for an outlier', () => {
    const times = every(SECOND, '2026-03-01T10:00Z', 200).toSpliced(100, 0, at('2026-03-01T00:00:07Z'));
    expect(mismatches(read(times), times)).toEqual([]);
  });

  test('end on the day of writing in their own zone', () => {
    const modified = at('2026-03-01T23:00Z');
    const expected = [at('2026-03-01T22:30Z')];
    expect(resolvedTimes(['07:30:00'], '%T', { zone: 'Asia/Tokyo', modified })).toEqual(expected);
    expect(resolvedTimes(['07:30:00 +0900'], '%T %z', { zone: 'America/Denver', modified })).toEqual(expected);
  });
});
