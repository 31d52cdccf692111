import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_SAMPLES, RuleTimer } from '../../../shared/alerts/rule-timer.ts';

const SECOND = 1000;
const ANY = { kind: 'match' };
const THREE_IN_A_MINUTE = { kind: 'count', count: 3, within: 60 * SECOND };
const SILENT_MINUTE = { kind: 'absent', absent: 60 * SECOND };

/** Plays `[second, count]` arrivals to a timer. The samples are the matches' numbers, from 0. */
function play(when, cooldownSeconds, arrivals, untilSecond = 1e9) {
  let now = 0;
  let total = 0;
  const played = { firings: [], read: 0 };
  const timer = new RuleTimer({ when, cooldown: cooldownSeconds * SECOND }, () => now);
  function runUntil(time) {
    while (timer.dueAt <= time) {
      now = Math.max(now, timer.dueAt);
      played.firings.push({ second: now / SECOND, ...timer.poll() });
    }
    now = time;
    expect(timer.poll()).toBeNull();
  }
  for (const [second, count = 1] of arrivals) {
    runUntil(second * SECOND);
    timer.arrive(count, (maxCount, end) => {
      const length = Math.min(maxCount, count);
      played.read += length;
      return Array.from({ length }, (_, index) => total + (end === 'first' ? 0 : count - length) + index);
    });
    total += count;
  }
  runUntil(untilSecond * SECOND);
  return {
    ...played,
    timer,
    total,
    reported: played.firings.map(({ second, kind, count }) => `${second} ${kind} ${count}`),
  };
}

test.each([
  ['any match fires at once', ANY, 0, [[5], [9, 2]], ['5 match 1', '9 match 2']],
  ['matches within a second of an alert go out together', ANY, 0, [[5], [5.25], [5.5]], ['5 match 1', '6 match 2']],
  ['a cooldown ends in one digest', ANY, 600, [[5], [6], [100, 3]], ['5 match 1', '605 digest 4']],
  ['a digest starts another cooldown', ANY, 10, [[0], [1], [11]], ['0 match 1', '10 digest 1', '20 digest 1']],
  ['an empty cooldown sends nothing', ANY, 10, [[0], [10]], ['0 match 1', '10 match 1']],
  ['a count includes both ends of its window', THREE_IN_A_MINUTE, 0, [[0], [30], [60]], ['60 match 3']],
  ['the window slides', THREE_IN_A_MINUTE, 0, [[0], [50], [61], [70]], ['70 match 3']],
  ['a trickle never fires', THREE_IN_A_MINUTE, 0, [[0], [31], [62], [93]], []],
  ['a count starts again after an alert', THREE_IN_A_MINUTE, 0, [[0, 4], [2, 2], [9]], ['0 match 4', '9 match 3']],
  [
    'a straggler is reported, but delays no later burst',
    THREE_IN_A_MINUTE,
    100,
    [[0, 3], [50], [110, 3]],
    ['0 match 3', '100 digest 1', '110 match 3'],
  ],
  [
    'a storm gives one alert a cooldown',
    THREE_IN_A_MINUTE,
    100,
    [
      [0, 3],
      [50, 5],
      [110, 3],
    ],
    ['0 match 3', '100 digest 5', '200 digest 3'],
  ],
  ['silence counts from the start, and is reported once', SILENT_MINUTE, 0, [], ['60 absent 0']],
  ['each match ends a silence', SILENT_MINUTE, 0, [[59], [118], [500]], ['178 absent 0', '560 absent 0']],
  ['a silence waits for the cooldown', SILENT_MINUTE, 600, [[70]], ['60 absent 0', '660 absent 0']],
  ['one that ends in the cooldown is not reported', SILENT_MINUTE, 600, [[70], [650]], ['60 absent 0', '710 absent 0']],
])('%s', (_name, when, cooldown, arrivals, expected) => {
  expect(play(when, cooldown, arrivals).reported).toEqual(expected);
});

test('an alert carries only the matches that it counts', () => {
  expect(play(THREE_IN_A_MINUTE, 0, [[0], [50], [61], [70]]).firings[0].samples).toEqual([1, 2, 3]);
});

test('a flood is counted, and hardly read', () => {
  const arrivals = Array.from({ length: 2000 }, (_, index) => [index / 10, 1e6]);
  const { firings, read } = play(ANY, 600, arrivals);
  expect(firings.map(({ count, samples }) => [count, samples.length])).toEqual([
    [1e6, MAX_SAMPLES],
    [1999e6, MAX_SAMPLES],
  ]);
  expect(read).toBe(2 * MAX_SAMPLES);
});

test('a match that grows is replaced, and what is held back can be had at the end', () => {
  const { timer } = play(ANY, 600, [[0], [1, 2]], 2);
  timer.revise(
    (sample) => sample === 2,
    () => 'grown',
  );
  timer.revise(
    (sample) => sample === 0,
    () => 'gone out already',
  );
  expect(timer.flush()).toEqual({ kind: 'digest', count: 2, samples: [1, 'grown'] });
  expect(timer.dueAt).toBe(Infinity);
});

const arrivalLists = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 30 })), { maxLength: 60 })
  .map((steps) => {
    let second = 0;
    return steps.map(([gap, count]) => [(second += gap), count]);
  });

test('any match: each is reported exactly once, and alerts are a cooldown apart', () => {
  const property = fc.property(arrivalLists, fc.nat(100), (arrivals, cooldown) => {
    const { firings, total } = play(ANY, cooldown, arrivals);
    let reported = 0;
    for (const [index, { second, count, samples }] of firings.entries()) {
      expect(samples).toEqual(Array.from({ length: Math.min(count, MAX_SAMPLES) }, (_, n) => reported + n));
      expect(second - (firings[index - 1]?.second ?? -Infinity)).toBeGreaterThanOrEqual(cooldown);
      reported += count;
    }
    expect(reported).toBe(total);
  });
  fc.assert(property, { seed: 6 });
});

test('a count agrees with a list of every match', () => {
  const property = fc.property(arrivalLists, fc.integer({ min: 1, max: 120 }), (arrivals, minCount) => {
    const expected = [];
    let times = [];
    for (const [second, count] of arrivals) {
      times = [...times.filter((time) => second - time <= 60), ...Array(count).fill(second)];
      if (times.length >= minCount) expected.push(`${second} match ${times.splice(0).length}`);
    }
    expect(play({ ...THREE_IN_A_MINUTE, count: minCount }, 0, arrivals).reported).toEqual(expected);
  });
  fc.assert(property, { seed: 6 });
});
