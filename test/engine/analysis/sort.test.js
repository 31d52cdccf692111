// Sorting against a stable sort in memory, through the library, the window's API and the spool.
import { appendFileSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EntrySort, hitAt } from '../../../electron/engine/analysis/sort/entry-sort.ts';
import { RowSpool } from '../../../electron/engine/analysis/sort/external-sort.ts';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { arbitraryLogInBlocks, arbitraryQuery, arbitraryRange, isInRange } from '../../support/arbitrary-logs.js';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const { signal } = new AbortController();
const line = (seconds, text) => `${new Date(Date.UTC(2026, 2, 1, 10, 0, seconds)).toISOString()} INFO ${text}`;
const manyLines = (count, textOf) => lines(...Array.from({ length: count }, (_, n) => line(n, textOf(n))));

function stableSort(entries, valueOf, descending) {
  const rankOf = (value) => (typeof value === 'number' ? 0 : typeof value === 'string' ? 1 : 2);
  return entries.toSorted((one, other) => {
    const [a, b] = [valueOf(one), valueOf(other)];
    if (rankOf(a) !== rankOf(b) || rankOf(a) === 2) return rankOf(a) - rankOf(b);
    return (descending ? -1 : 1) * (a < b ? -1 : Number(a > b));
  });
}

async function open(...paths) {
  const log = await openLog(paths, { tz: 'UTC' });
  onTestFinished(() => log.close());
  async function all(options) {
    const entries = [];
    for await (const entry of log.entries(options)) entries.push(entry);
    return entries;
  }
  return { log, all };
}

const VALUES = {
  time: ({ time }) => time,
  took: ({ took }) => took,
  user: ({ user }) => (user === '7' ? 7 : user),
  level: ({ level }) => (level === null ? null : ['debug', 'info', 'warn', 'error'].indexOf(level)),
};

test('any log, query and limit sort as in memory, however little fits there', async () => {
  const box = scratch();
  const spills = vi.spyOn(RowSpool.prototype, 'write');
  onTestFinished(() => spills.mockRestore());
  const choices = fc.record({
    log: arbitraryLogInBlocks({ kinds: ['iso', 'coloured'] }),
    query: fc.oneof(fc.constant({ text: '', passes: () => true }), arbitraryQuery),
    range: arbitraryRange,
    field: fc.constantFrom(...Object.keys(VALUES)),
    descending: fc.boolean(),
    limit: fc.constantFrom(1, 3, Infinity),
    runBytes: fc.constantFrom(1, 300, undefined),
  });
  let number = 0;
  const property = fc.asyncProperty(choices, async ({ log, query, range, field, descending, limit, runBytes }) => {
    const options = { geometry: log.geometry, format: 'iso' };
    const source = new Source(box.file(`${number++}.log`, log.text), options, new Pool(TASKS, 0, true));
    const selection = { parts: [{ source }], filter: { query: query.text, range }, signal };
    const sorting = new EntrySort(selection, { field, descending }, limit, runBytes);
    await sorting.addPassing();
    const offsets = [];
    for await (const chunk of sorting.chunks())
      for (let row = 0; row < chunk.length; row++) offsets.push(hitAt(chunk, row, sorting.parts)[1].offset);
    sorting.close();
    source.close();
    const passing = log.entries.filter((entry) => query.passes(entry) && isInRange(entry, range));
    const expected = stableSort(passing, VALUES[field], descending).slice(0, limit);
    expect([sorting.total, offsets]).toEqual([passing.length, expected.map(({ offset }) => offset)]);
  });
  await fc.assert(property, { seed: 17, numRuns: runs(80) });
  expect(spills).toHaveBeenCalled();
});

test('ties among merged sources keep the order of the merge, also if one is disordered or newest first', async () => {
  const box = scratch();
  const text = (seconds) => lines(...seconds.map((at, n) => line(at, `n=${(n * 7) % 3}`)));
  const rising = Array.from({ length: 900 }, (_, n) => n);
  const { all } = await open(
    box.file('a.log', text(rising.map((n) => (n % 9 === 4 ? n - 30 : n)))),
    box.file('b.log', text(rising.map((n) => n >> 1))),
    box.file('c.log', text(rising.toReversed())),
  );
  const expected = stableSort(await all(), ({ fields }) => fields.n, true);
  expect(await all({ sort: 'n', desc: true })).toEqual(expected);
  expect(await all({ sort: 'n', desc: true, head: 20 })).toEqual(expected.slice(0, 20));
  expect(await all({ sort: 'n', desc: true, tail: 5 })).toEqual(expected.slice(-5));
});

test('units and long integers sort as numbers, then comes text, and nothing is lost', async () => {
  const huge = ['9007199254740992', '9007199254740993', '99999999999999999', '100000000000000000'];
  const numbers = ['-9007199254740993', '-9007199254740992', '-1', '900µs', '20', '900ms', '1.5s', '1m30s', ...huge];
  const values = ['timeout', ...numbers.toReversed(), undefined, 'n/a'];
  const record = (took) => JSON.stringify({ time: '2026-03-01T10:00:00Z', msg: 'x', took });
  const { log, all } = await open(scratch().file('a.log', lines(...values.map(record))));
  const sorted = async (desc) => (await all({ sort: 'took', desc })).map(({ raw }) => JSON.parse(raw).took);
  expect(await sorted(false)).toEqual([...numbers, 'n/a', 'timeout', undefined]);
  expect(await sorted(true)).toEqual([...numbers.toReversed(), 'timeout', 'n/a', undefined]);
  await all({ sort: 'tok' });
  expect(log.warnings.map(({ code }) => code)).toEqual(['field-mixed', 'unit-assumed', 'field-unknown']);
});

test('requests sort by their own fields, and a sort can be cancelled', async () => {
  const text = lines(line(0, 'id=a'), line(1, 'id=b'), line(2, 'id=a'), line(3, 'alone'), line(9, 'id=b'));
  const { all } = await open(scratch().file('a.log', text));
  const requests = await all({ groupBy: 'id', sort: 'group.ms', desc: true });
  expect(requests.map(({ message }) => message)).toEqual(['id=b\nid=b', 'id=a\nid=a', 'alone']);
  const stopping = new AbortController();
  const cancelled = all({ sort: 'id', signal: stopping.signal, onProgress: () => stopping.abort() });
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
});

test('the command sorts every output, ends a last line that moves up, and refuses what it cannot sort', () => {
  const box = commandLine();
  const [slow, quick] = [line(1, 'b took=2s'), line(0, 'a took=30ms')];
  box.file('a.log', `${quick}\n${slow}`);
  const sorted = (...args) => box.out('slice', 'a.log', '--sort', 'took', '--desc', ...args);
  expect(sorted()).toBe(lines(slow, quick));
  expect(sorted('--redact')).toBe(lines(slow, quick));
  expect(sorted('-o', 'csv')).toMatch(/,2s\n.*,30ms\n$/);
  const piped = box.run(['slice', '-', '--sort', 'time', '--head', '1'], { input: lines(slow, quick) });
  expect(piped.stdout).toBe(lines(quick));
  for (const args of [['--desc'], ['--sort', 'took', '-f'], ['--sort', 'took', '--context', '1']]) {
    const { status, stderr } = box.run(['slice', 'a.log', ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('--sort')]);
  }
});

test('the window reads any rank of a snapshot, and spools only beyond the top', async () => {
  const box = scratch();
  const spills = vi.spyOn(RowSpool.prototype, 'write');
  onTestFinished(() => spills.mockRestore());
  const path = box.file('a.log', `${manyLines(5000, (n) => `took=${(n * 7) % 5000}`)}${line(5000, 'none')}\n`);
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(path), 'NOT took=4999');
  const sort = { field: 'took', descending: true };
  async function read(from, snapshot = 0) {
    const { rows, ...counts } = await engine.call('readSorted', { view, sort, from, count: 2, snapshot });
    return { messages: rows.map(({ message }) => message), ...counts };
  }
  expect(await read(0)).toEqual({ messages: ['took=4998', 'took=4997'], total: 5000, numbers: 4999, missing: 1 });
  expect(spills).not.toHaveBeenCalled();

  appendFileSync(path, lines(line(5001, 'took=9000')));
  await eventually(() => expect(engine.state(view).matches).toBe(5001));
  expect((await read(4998)).messages).toEqual(['took=0', 'none']);
  expect((await read(0, 1)).messages).toEqual(['took=9000', 'took=4998']);

  await engine.call('saveSlice', { view, sort, path: box.path('out.log') });
  expect(readFileSync(box.path('out.log'), 'utf8')).toMatch(/^.*took=9000\n.*took=4998\n/);
  const command = await engine.call('writeCommand', { view, sort, files: { paths: [path] } });
  expect(command.text).toContain('--sort took --desc');
});

test('the window sorts requests, and leaves out a source that is switched off', async () => {
  const box = scratch();
  const text = lines(line(0, 'id=a'), line(1, 'id=b'), line(2, 'id=a'), line(9, 'id=b'));
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', text), box.file('off.log', lines(line(30, 'id=c'))));
  async function messages(spec, field) {
    const { id: view } = await engine.call('openView', { log, query: '', range: null, hidden: [1], ...spec });
    const sort = { field, descending: true };
    const { rows } = await engine.call('readSorted', { view, sort, from: 0, count: 9, snapshot: 0 });
    return rows.map(({ message, group }) => [message.slice(0, 4), group?.span].join(' ').trim());
  }
  expect(await messages({}, 'id')).toEqual(['id=b', 'id=b', 'id=a', 'id=a']);
  expect(await messages({ grouping: { by: ['id'] } }, 'group.ms')).toEqual(['id=b 8000000', 'id=a 2000000']);
});
