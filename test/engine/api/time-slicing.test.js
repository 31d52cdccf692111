// The pool has a real worker here, so whatever this thread reads is read on the engine's own.
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { LineWindow } from '../../../electron/engine/core/blocks/line-window.ts';
import { textWindows } from '../../../electron/engine/core/blocks/text-windows.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { connectEngine } from '../../support/engine.js';
import { longLog } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

vi.mock('../../../electron/engine/core/blocks/text-windows.ts', { spy: true });

const at = (second, text) => `2026-03-01T10:00:0${second}Z INFO ${text}\n`;
const TRACE = `${`\tat ${'x'.repeat(196)}\n`.repeat(100_000)}\tat needle\n`;
const BEFORE = longLog(2000);
const LOG = BEFORE + at(1, 'huge req=1') + TRACE + at(2, 'after req=2');
const HUGE = { source: 0, offset: BEFORE.length };

const pool = new Pool(TASKS, 1, false);
let box;
let engine;

beforeEach(() => {
  box = scratch();
  engine = connectEngine({ geometry: { blockBytes: 256 * 1024, entryBytes: 1024 * 1024 } }, pool);
  textWindows.mockClear();
  onTestFinished(() => vi.restoreAllMocks());
});

/** Runs `work`, and gives the most bytes of a log that were read in one turn of the event loop meanwhile. */
async function longestTurn(work) {
  const turns = [0];
  let ticker = setImmediate(function tick() {
    if (turns.at(-1) > 0) turns.push(0);
    ticker = setImmediate(tick);
  });
  onTestFinished(() => clearImmediate(ticker));
  const { load } = LineWindow.prototype;
  vi.spyOn(LineWindow.prototype, 'load').mockImplementation(function (extent, parser, from, until) {
    turns[turns.length - 1] += until - from;
    return load.call(this, extent, parser, from, until);
  });
  await work();
  return Math.max(...turns);
}

test('a log that begins with a huge entry is opened in turns', async () => {
  const path = box.file('a.log', longLog(20) + at(1, 'huge') + TRACE + BEFORE);
  expect(await longestTurn(() => engine.openLog(path))).toBeLessThan(TRACE.length / 2);
});

test.each([
  ['addBookmark', { position: HUGE }],
  ['previewExtraction', { expression: '(?<word>huge)', first: HUGE }],
  ['countFields', { fields: ['level'] }],
  ['countTimeline', { span: null, mostBuckets: 10, zoneOffset: 0 }],
])('%s passes a huge entry in turns', async (method, params) => {
  const log = await engine.openLog(box.file('a.log', LOG));
  const view = await engine.openView(log);
  expect(await longestTurn(() => engine.call(method, { log, view, ...params }))).toBeLessThan(TRACE.length / 2);
});

test.each([
  ['needle', [HUGE.offset]],
  ['needle OR after', [HUGE.offset, LOG.indexOf(at(2, 'after req=2'))]],
  ['n=1999 OR nowhere', [LOG.lastIndexOf('\n', LOG.indexOf('n=1999')) + 1]],
])('the rows of %s leave the search of a huge entry to the pool', async (query, offsets) => {
  const view = await engine.openView(await engine.openLog(box.file('a.log', LOG)), query);
  await engine.scanned(view);
  expect((await engine.allRows(view)).map(({ offset }) => offset)).toEqual(offsets);
  expect(textWindows).not.toHaveBeenCalled();
});

test('so does a highlight rule', async () => {
  const view = await engine.openView(await engine.openLog(box.file('a.log', LOG)));
  const rules = [{ query: 'needle', colour: 'teal' }];
  const { rows } = await engine.call('readRows', { view, from: [HUGE.offset], direction: 'forward', count: 2, rules });
  expect(rows.map(({ highlight }) => highlight)).toEqual(['teal', undefined]);
  expect(textWindows).not.toHaveBeenCalled();
});

test('so does Find among requests', async () => {
  const log = await engine.openLog(box.file('a.log', LOG));
  const { id: view } = await engine.call('openView', { log, query: '', range: null, grouping: { by: ['req'] } });
  const found = await engine.call('findEntry', { view, query: 'needle', from: [], direction: 'forward' });
  expect(found.position).toEqual(HUGE);
  expect(textWindows).not.toHaveBeenCalled();
});
