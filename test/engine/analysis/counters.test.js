// The bounded counters against plain maps and sorted lists, with so small a capacity that they overflow.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GroupNumbers } from '../../../electron/engine/analysis/stats/group-numbers.ts';
import { ValueCounter } from '../../../electron/engine/analysis/stats/value-counter.ts';
import { ValueTable, textAt, valueAt } from '../../../electron/engine/analysis/stats/value-table.ts';
import { binEdges } from '../../../shared/stats/bin-edges.ts';
import { gridOver } from '../../../shared/stats/time-grid.ts';
import { countEach, percentile } from '../../support/naive-counts.js';

function tableOf(values) {
  const table = new ValueTable();
  for (const value of values) table.addValue(value);
  return table;
}

const skewed = fc.oneof(fc.constantFrom('a', 'größe', ''), fc.nat(15).map(String), fc.string({ maxLength: 30 }));
const batches = fc.array(fc.array(skewed, { maxLength: 80, size: 'max' }), { maxLength: 20, size: 'max' });

test('values keep their types, and those that read alike are one', () => {
  const table = tableOf([7, '007', true, null, 1e21, -1.5, 200, '200', 'true!']);
  const values = Array.from({ length: table.size }, (_, index) => valueAt(table, index));
  expect(values).toEqual([7, '007', true, null, 1e21, -1.5, '200', 'true!']);
  expect(table.counts[6]).toBe(2);
});

test('the top values are those that a full sort gives', () => {
  const property = fc.property(batches, fc.integer({ min: 1, max: 40 }), (lists, max) => {
    const table = tableOf(lists.flat());
    const sorted = [...countEach(lists.flat())].sort(
      (a, b) => b[1] - a[1] || Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0])),
    );
    expect(Array.from(table.top(max), (index) => [textAt(table, index), table.counts[index]])).toEqual(
      sorted.slice(0, max),
    );
  });
  fc.assert(property, { seed: 51, numRuns: 60 });
});

test('a full counter stays within its capacity, bounds every count, and is exact after a recount', () => {
  let overflows = 0;
  const capacity = fc.record({ values: fc.integer({ min: 2, max: 300 }), bytes: fc.constantFrom(20, 200, 1e5) });
  const property = fc.property(batches, capacity, (lists, limits) => {
    const truth = countEach(lists.flat());
    const counter = new ValueCounter(limits);
    const { table } = counter;
    for (const list of lists) counter.add(tableOf(list).copy());
    expect(table.size).toBeLessThanOrEqual(limits.values);
    expect(table.byteCount).toBeLessThanOrEqual(limits.bytes + 30);
    expect(counter.total).toBe(lists.flat().length);
    const held = new Map(Array.from({ length: table.size }, (_, index) => [textAt(table, index), index]));
    const isValid = ([text, count]) => {
      const index = held.get(text);
      if (index === undefined) return count <= counter.floor;
      return table.counts[index] <= count && count <= table.counts[index] + counter.errorOf(index);
    };
    expect([...truth].filter((pair) => !isValid(pair))).toEqual([]);
    if (counter.floor > 0) overflows++;

    counter.startRecount();
    for (const list of lists) counter.add(tableOf(list).copy());
    expect([...held.values()].map((index) => table.counts[index])).toEqual(
      [...held.keys()].map((text) => truth.get(text)),
    );
  });
  fc.assert(property, { seed: 52, numRuns: 100 });
  expect(overflows).toBeGreaterThan(30);
});

test('among many unique values, a frequent one is found and their number estimated', () => {
  const counter = new ValueCounter({ values: 1000, bytes: 1e6 });
  for (let batch = 0; batch < 100; batch++)
    counter.add(tableOf(Array.from({ length: 1000 }, (_, n) => (n % 50 === 0 ? 'hot' : `id-${batch}-${n}`))));
  const [first] = counter.table.top(1);
  expect([textAt(counter.table, first), counter.table.counts[first]]).toEqual(['hot', 2000]);
  expect(Math.abs(counter.distinct / 98_001 - 1)).toBeLessThan(0.03);
});

test('percentiles that had to be rounded are exact after refining', () => {
  let refinements = 0;
  const number = fc.oneof(
    fc.integer({ min: -50, max: 5000 }),
    fc.nat(1e7).map((n) => n / 1000),
  );
  const pairs = fc.array(fc.tuple(fc.nat(2), number), { minLength: 1, maxLength: 2000, size: 'max' });
  const property = fc.property(pairs, (list) => {
    const filled = (numbers) => (list.forEach(([group, value]) => numbers.add(group, value)), numbers);
    let numbers = filled(new GroupNumbers(1024));
    if (!numbers.isExact) [numbers, refinements] = [filled(numbers.refined()), refinements + 1];
    expect(numbers.isExact).toBe(true);
    for (const group of [0, 1, 2]) {
      const own = list.filter(([other]) => other === group).map(([, value]) => value);
      const sum = own.reduce((total, value) => total + value, 0);
      const [min, p50, p95, p99, max] = [0, 50, 95, 99, 100].map((percent) => percentile(own, percent));
      expect(numbers.summariser()(group)).toEqual(
        own.length === 0 ? null : { sum, mean: sum / own.length, min, max, p50, p95, p99 },
      );
    }
  });
  fc.assert(property, { seed: 53, numRuns: 30 });
  expect(refinements).toBeGreaterThan(5);
});

test('a histogram has few, rising edges around all its numbers', () => {
  const number = fc.oneof(fc.integer(), fc.nat(30), fc.double({ min: -1e18, max: 1e18, noNaN: true }));
  const property = fc.property(fc.array(number, { minLength: 1, maxLength: 5 }), (list) => {
    const [min, p50, max] = [0, 50, 100].map((percent) => percentile(list, percent));
    const edges = binEdges({ min, max, p50, areIntegers: list.every(Number.isInteger) });
    expect(edges[0] <= min && edges.at(-1) > max && edges.length <= 27).toBe(true);
    expect(edges.every((edge, index) => index === 0 || edge > edges[index - 1])).toBe(true);
  });
  fc.assert(property, { seed: 54, numRuns: 2000 });
  expect(binEdges({ min: 0, p50: 3, max: 400, areIntegers: true })).toEqual([0, 1, 2, 5, 10, 20, 50, 100, 200, 500]);
});

test('days start at the zone’s midnight', () => {
  const micros = (text) => Date.parse(text) * 1000;
  const span = { from: micros('2026-03-01T10:00Z'), until: micros('2026-03-09T10:00Z') };
  expect(gridOver(span, 10, 5.5 * 3600e6)).toEqual({
    from: micros('2026-03-01T00:00+05:30'),
    step: 86_400e6,
    count: 9,
  });
});
