import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isInRange, windowAround } from '../../../../renderer/model/rows/row-window.ts';
import { isKnownEmpty, joinRanges, withoutRow, withRows } from '../../../../renderer/model/rows/selected-ranges.ts';
import { connectEngine } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';
import { runs } from '../../../support/soak.js';

const entry = (n) => `${new Date(Date.UTC(2026, 2, 1, 0, 0, n)).toISOString()} INFO ${n % 4 ? 'kept' : 'other'} n=${n}`;
const all = Array.from({ length: 40 }, (_, n) => n);
const LAYOUTS = {
  'one source': [all],
  'a merge with a source that runs newest first': [all.filter((n) => n % 3).reverse(), all.filter((n) => !(n % 3))],
};

test.each(Object.keys(LAYOUTS))('the engine counts, copies and saves exactly the picked rows: %s', async (layout) => {
  const box = scratch();
  const { call, openLog, openView, scanned } = connectEngine({ geometry: { blockBytes: 256, entryBytes: 1 << 23 } });
  const paths = LAYOUTS[layout].map((numbers, index) => box.file(`${index}.log`, lines(...numbers.map(entry))));
  const view = await openView(await openLog(...paths), 'kept');
  await scanned(view);
  const read = (direction) => call('readRows', { view, from: [], direction, count: 100 });
  const loaded = windowAround(await read('backward'), await read('forward'));
  const { rows } = loaded;
  const kept = all.filter((n) => n % 4);
  const index = fc.nat(kept.length - 1);
  const changes = fc.array(fc.oneof(fc.tuple(index, index), fc.tuple(index)), { minLength: 1, maxLength: 12 });

  const property = fc.asyncProperty(changes, async (steps) => {
    let ranges = [];
    const picked = new Set();
    for (const [one, other] of steps) {
      if (other === undefined) picked.delete(one);
      else for (let at = Math.min(one, other); at <= Math.max(one, other); at++) picked.add(at);
      ranges = other === undefined ? withoutRow(ranges, rows[one]) : withRows(ranges, rows[one], rows[other]);
      ranges = ranges.filter((range) => !isKnownEmpty(range, loaded));
    }
    const run = joinRanges(ranges);
    if (picked.size === 0) return void expect(run).toBeNull();
    expect(rows.map((row) => isInRange(row, run))).toEqual(rows.map((_, at) => picked.has(at)));
    const text = lines(...kept.filter((_, at) => picked.has(at)).map(entry));
    expect(await call('countEntries', { view, ...run })).toBe(picked.size);
    expect(await call('copyText', { view, run })).toEqual({ text, entries: picked.size });
    await call('saveSlice', { view, run, path: box.path('out.txt') });
    expect(readFileSync(box.path('out.txt'), 'utf8')).toBe(text);
    await call('saveSlice', { view, run, path: box.path('out.txt'), sort: { field: 'n', descending: true } });
    expect(readFileSync(box.path('out.txt'), 'utf8')).toBe(lines(...text.trimEnd().split('\n').reverse()));
  });
  await fc.assert(property, { seed: 16, numRuns: runs(400, 20) });
});
