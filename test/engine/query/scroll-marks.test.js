import { expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const START = Date.UTC(2026, 2, 1);
const NEEDLES = [0, 1, 700, 1501, 2999];
const MARK = 1 / 256;

/** All entries have the same length, so an entry's share of the bytes is its share of the entries. */
function entry(n) {
  const words = `${n % 2 ? 'odd ' : 'even'} ${NEEDLES.includes(n) ? 'needle' : 'straws'}`;
  return `${new Date(START + n * 1000).toISOString()} INFO ${words} n=${10_000 + n}`;
}

async function opened(files) {
  const box = scratch();
  const engine = connectEngine({ geometry: { blockBytes: 2048, entryBytes: 1 << 23 } });
  const log = await engine.openLog(...files.map((rows, index) => box.file(`${index}.log`, lines(...rows))));
  await engine.indexed(log);
  async function viewOf(query) {
    const view = await engine.openView(log, query);
    await engine.scanned(view);
    return view;
  }
  return { ...engine, viewOf };
}

const all = Array.from({ length: 3000 }, (_, n) => n);
const LAYOUTS = {
  'one source': [all],
  'interleaved sources': [0, 1, 2].map((rest) => all.filter((n) => n % 3 === rest)),
  'consecutive sources': [all.slice(1000), all.slice(0, 1000)],
  'a source that runs newest first': [all.filter((n) => n % 3 > 0).reverse(), all.filter((n) => n % 3 === 0)],
};

function expectMarksAt(marks, fractions) {
  const isNear = ([from], fraction) => from <= fraction + 1e-9 && fraction - from <= MARK;
  expect(fractions.filter((fraction) => !marks.some((mark) => isNear(mark, fraction)))).toEqual([]);
  expect(marks.filter((mark) => !fractions.some((fraction) => isNear(mark, fraction)))).toEqual([]);
}

test.each(Object.keys(LAYOUTS))('marks lie where the matches do, and nowhere else: %s', async (layout) => {
  const { call, viewOf, allRows } = await opened(LAYOUTS[layout].map((numbers) => numbers.map(entry)));
  const [whole, odd, needles, oddNeedles] = await Promise.all(['', 'odd', 'needle', 'odd needle'].map(viewOf));
  for (const byEntries of [false, true]) {
    const marks = await call('markMatches', { view: whole, matches: needles, byEntries });
    expectMarksAt(marks, [0, 1 / 3000, 700 / 3000, 1501 / 3000, 2999 / 3000]);
  }
  expectMarksAt(await call('markMatches', { view: odd, matches: oddNeedles }), [0, 750 / 1500, 1499 / 1500]);

  const positions = (await allRows(needles)).map(({ source, offset }) => ({ source, offset }));
  const marks = await call('markPositions', { view: odd, positions: [...positions, { source: 9, offset: 0 }] });
  expect(marks.map((mark) => mark && mark[0] * 1500)).toEqual([null, 0, null, 750, 1499, null]);
});

test('a match after an entry that fills most of the log is marked at the end', async () => {
  const { call, viewOf } = await opened([[entry(2), entry(3) + ' x'.repeat(20_000), entry(4), entry(700)]]);
  const marks = await call('markMatches', { view: await viewOf(''), matches: await viewOf('needle') });
  expect(marks).toHaveLength(1);
  expect(marks[0][0]).toBeGreaterThan(1 - 2 * MARK);
});

test('in a small merged log each entry has its own mark', async () => {
  const { call, viewOf } = await opened([[entry(2)], [entry(700)], [entry(3)], [entry(800)]]);
  const request = { view: await viewOf(''), matches: await viewOf('needle'), byEntries: true };
  expect(await call('markMatches', request)).toEqual([[0.5, 0.75]]);
});
