// Groups and context against a naive reference, over merged sources and with blocks as small as a few bytes.
import { appendFileSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { selectWithContext } from '../../../electron/engine/query/groups/select-with-context.ts';
import { Grouper } from '../../../electron/engine/query/groups/grouper.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { fileBackends } from '../../../electron/engine/api/backends/file-backend.ts';
import { countMatches } from '../../../electron/engine/core/source/list-matches.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { writeSlice } from '../../../electron/engine/output/writers/write-slice.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { parseLines } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const { signal } = new AbortController();
const START = Date.UTC(2026, 2, 1, 10);
const check = (seed, numRuns, ...args) =>
  fc.assert(fc.asyncProperty(...args), { seed, numRuns: runs(numRuns, Math.ceil(numRuns / 4)) });
const perhaps = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const drafts = fc.record({
  source: fc.nat(2),
  id: fc.constantFrom('a', 'b', 'c', null),
  word: fc.constantFrom('begin', 'done', 'begin done', 'work', 'work', 'boom'),
  level: fc.constantFrom('INFO', 'INFO', 'ERROR'),
  hasTrace: fc.boolean(),
});

/** Entry `n` is `n` seconds after the start, so the merged order is the order of the list. */
const logs = fc
  .tuple(fc.array(drafts, { minLength: 4, maxLength: 30, size: 'max' }), fc.integer({ min: 1, max: 3 }))
  .map(([all, sources]) =>
    all.map((draft, number) => {
      const timestamp = new Date(START + number * 1000).toISOString();
      const line = `${timestamp} ${draft.level} #${number} ${draft.word}${draft.id ? ` id=${draft.id}` : ''}\n`;
      const text = line + (draft.hasTrace ? '\tat some.Frame(Frame.java:1)\n' : '');
      return { ...draft, source: draft.source % sources, number, text };
    }),
  );

const says = (group, word) => group.members.some((entry) => entry.text.includes(word));
const QUERIES = {
  '': () => true,
  boom: (group) => says(group, 'boom'),
  'boom begin': (group) => says(group, 'boom') && says(group, 'begin'),
  '-boom (work OR /fr?ame/i)': (group) => !says(group, 'boom') && (says(group, 'work') || says(group, 'Frame')),
  'level>=error id!=a': (group) => says(group, 'ERROR') && !says(group, 'id=a'),
  'group.state=unfinished OR group.ms>2000': ({ state, members }) =>
    state === 'unfinished' || members.at(-1).number - members[0].number > 2,
};

const groupings = fc.record({
  by: fc.constant(['id']),
  start: perhaps(fc.constant('^#\\d+ begin')),
  end: perhaps(fc.constant('done')),
});
const queries = fc.constantFrom(...Object.keys(QUERIES));
const ranges = fc.option(fc.tuple(fc.nat(10), fc.nat(20)), { freq: 2 });
const geometries = fc.constantFrom(7, 64, 300, 4096).map((blockBytes) => ({ blockBytes, entryBytes: 1 << 20 }));

const rangeOf = (range) =>
  range && { from: (START + range[0] * 1000) * 1000, until: (START + (range[0] + range[1]) * 1000) * 1000 };
const isInRange = ({ members: [{ number }] }, range) => !range || (number >= range[0] && number < range[0] + range[1]);
const textOf = (groups) => groups.flatMap(({ members }) => members.map(({ text }) => text)).join('');
const numbersIn = (text) => [...text.matchAll(/#(\d+)/g)].map(([, digits]) => Number(digits));
const outline = ({ members, state }) => [members.map(({ number }) => number), state];

function naiveGroups(entries, grouping) {
  const groups = [];
  for (const entry of entries) {
    const starts = grouping?.start && entry.word.includes('begin');
    const last = grouping && entry.id && groups.findLast(({ members }) => members[0].id === entry.id);
    const group = last && !last.hasEnded && !starts ? last : { members: [] };
    if (group !== last) groups.push(group);
    group.members.push(entry);
    group.hasEnded = Boolean(grouping?.end) && entry.word.includes('done');
    if (!grouping || !entry.id) continue;
    const lacksStart = grouping.start && !group.members[0].word.includes('begin');
    group.state = grouping.end && !group.hasEnded ? 'unfinished' : lacksStart ? 'unstarted' : 'whole';
  }
  return groups;
}

let box;
let files = 0;
beforeEach(() => void (box = scratch()));

function write(entries) {
  const sources = [...new Set(entries.map(({ source }) => source))];
  const folder = files++;
  return sources.map((source) =>
    box.file(
      `${folder}/${'xyz'[source]}.log`,
      textOf([{ members: entries.filter((entry) => entry.source === source) }]),
    ),
  );
}

async function sliceText(selection, output) {
  const pieces = [];
  await writeSlice(selectWithContext(selection), output, async (bytes) => void pieces.push(Buffer.from(bytes)), signal);
  return Buffer.concat(pieces).toString();
}

test('a slice has the groups and the context that the reference has', async () => {
  const choices = fc.tuple(fc.constantFrom('head', 'tail', 'all'), fc.nat(3), fc.nat(2));
  await check(
    1,
    150,
    logs,
    fc.option(groupings, { freq: 2 }),
    queries,
    ranges,
    choices,
    geometries,
    async (entries, grouping, query, range, [end, count, context], geometry) => {
      const all = naiveGroups(entries, grouping);
      const passing = all.filter((group) => QUERIES[query](group) && isInRange(group, range));
      const chosen = {
        all: passing,
        head: passing.slice(0, count),
        tail: passing.slice(Math.max(0, passing.length - count)),
      }[end];
      const isNear = (index) => chosen.some((match) => Math.abs(all.indexOf(match) - index) <= context);
      const expected = all.filter((group, index) => isNear(index) && isInRange(group, range));

      const sources = write(entries).map((path) => new Source(path, { geometry }, new Pool(TASKS, 0, true)));
      const parts = sources.map((source) => ({ source }));
      const selection = { parts, filter: { query, range: rangeOf(range) }, grouping, context, [end]: count, signal };
      expect(await sliceText(selection, 'raw')).toBe(textOf(expected));
      const objects = parseLines(await sliceText(selection, 'jsonl'));
      expect(
        objects.map(({ raw, fields, context: isContext = false }) => [`${raw}\n`, fields['group.state'], isContext]),
      ).toEqual(expected.map((group) => [textOf([group]), group.state, !chosen.includes(group)]));
      for (const source of sources) source.close();
    },
  );
});

async function openGrouped(engine, log, spec) {
  const { id, scanned } = await engine.call('openView', { log, range: null, query: '', ...spec });
  if (scanned < 1) await eventually(() => expect(engine.state(id)?.scanned).toBe(1));
  return id;
}

const outlineOfRow = ({ message, group }) => [numbersIn(message), group?.state];

test('a grouped view pages both ways, counts, finds and copies whole groups', async () => {
  await check(
    2,
    30,
    logs,
    groupings,
    queries,
    ranges,
    geometries,
    async (entries, grouping, query, range, geometry) => {
      const expected = naiveGroups(entries, grouping).filter(
        (group) => QUERIES[query](group) && isInRange(group, range),
      );
      const engine = connectEngine({ geometry });
      const log = await engine.openLog(...write(entries));
      const view = await openGrouped(engine, log, { query, range: rangeOf(range), grouping });
      const { cursor: end } = await engine.call('locate', { view, target: { kind: 'end' } });
      const rows = await engine.allRows(view, { count: 3 });
      expect(rows.map(outlineOfRow)).toEqual(expected.map(outline));
      expect((await engine.allRows(view, { from: end, direction: 'backward', count: 2 })).map(outlineOfRow)).toEqual(
        expected.map(outline),
      );
      expect(rows.map(({ level }) => level)).toEqual(
        expected.map((group) => (says(group, 'ERROR') ? 'error' : 'info')),
      );
      expect(await engine.call('countEntries', { view, from: [] })).toBe(expected.length);
      expect(await engine.call('copyText', { view, run: { from: [], until: end } })).toEqual({
        text: textOf(expected),
        entries: expected.length,
      });

      const { path } = await engine.call('saveSlice', { view, path: box.path('saved.log') });
      expect(readFileSync(path, 'utf8')).toBe(textOf(expected));

      const found = await engine.call('findEntry', { view, query: 'boom -begin', from: end, direction: 'backward' });
      const detail = found && (await engine.call('readEntry', { log, view, position: found.position }));
      const last = expected.findLast((group) => says(group, 'boom') && !says(group, 'begin'));
      expect(detail && `${detail.raw}\n`).toBe(last ? textOf([last]) : null);
      await engine.call('closeLog', { log });
    },
  );
});

test('what counts single entries in a grouped view gets those of the groups that pass', async () => {
  await check(6, 30, logs, groupings, queries, geometries, async (entries, grouping, query, geometry) => {
    const members = naiveGroups(entries, grouping)
      .filter(QUERIES[query])
      .flatMap((group) => group.members);
    const open = fileBackends(new Pool(TASKS, 0, true), { geometry });
    const backend = await open(1, { paths: write(entries) }, { signal });
    const { files: view } = await backend.openView(2, { query, range: null, grouping }, [], { signal });
    const counts = { all: 0, work: 0 };
    for (const part of view.parts()) {
      counts.all += await countMatches(part.source, view.filter, { ...part, signal });
      counts.work += await countMatches(part.source, { ...view.filter, also: 'work' }, { ...part, signal });
    }
    view.close();
    backend.close();
    expect(counts).toEqual({ all: members.length, work: members.filter(({ word }) => word === 'work').length });
  });
});

test('patterns and changes are those of the entries of the passing groups', async () => {
  const rows = ['begin id=a', 'begin id=b', 'boom id=a', 'work id=b', 'done id=a', 'done id=b'];
  const text = rows.map((row, number) => `${new Date(START + number * 1000).toISOString()} INFO ${row}\n`).join('');
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', text));
  const asked = { log, query: 'begin boom', range: null, grouping: { by: ['id'] } };
  expect((await engine.call('listPatterns', { ...asked, order: 'most', limit: 10 })).entries).toBe(3);
  expect(await engine.call('findChanges', { ...asked, range: rangeOf([1, 2]) })).toMatchObject({
    inside: { entries: 1 },
    outside: { entries: 2 },
  });
});

test('a grouped view keeps up with a log that grows, also in the middle of a line', async () => {
  await check(3, 5, logs, groupings, queries, async (mixed, grouping, query) => {
    const text = textOf([{ members: mixed }]);
    const cuts = [
      mixed[0].text.length + mixed[1].text.length,
      Math.floor(text.length * 0.8),
      text.length - 9,
      text.length,
    ].toSorted((a, b) => a - b);
    const path = box.file(`${files++}.log`, text.slice(0, cuts[0]));
    const engine = connectEngine();
    const log = await engine.openLog(path);
    const view = await openGrouped(engine, log, { query, grouping });
    for (let piece = 1; piece < cuts.length; piece++) {
      appendFileSync(path, text.slice(cuts[piece - 1], cuts[piece]));
      await eventually(() => expect(engine.state(log).sources[0].bytes).toBe(cuts[piece]));
    }
    const expected = naiveGroups(mixed, grouping).filter(QUERIES[query]);
    await eventually(async () => {
      expect((await engine.call('copyText', { view, run: { from: [], until: [text.length] } })).text).toBe(
        textOf(expected),
      );
      expect((await engine.allRows(view)).map(outlineOfRow)).toEqual(expected.map(outline));
    });
    await engine.call('closeLog', { log });
  });
});

test('context shown in a view lies among the matches once, and is copied with them', async () => {
  const asks = fc.array(fc.tuple(fc.nat(), fc.nat(4)), { minLength: 1, maxLength: 3 });
  await check(4, 30, logs, asks, ranges, geometries, async (entries, asked, range, geometry) => {
    const all = naiveGroups(entries, null).filter((group) => isInRange(group, range));
    const matches = all.filter(QUERIES.boom);
    fc.pre(matches.length > 0);
    const engine = connectEngine({ geometry });
    const log = await engine.openLog(...write(entries));
    const view = await engine.openView(log, 'boom', rangeOf(range));
    await engine.scanned(view);
    const rows = await engine.allRows(view);
    const shown = new Set(matches);
    for (const [pick, count] of asked) {
      const { source, offset } = rows[pick % rows.length];
      await engine.call('showContext', { view, position: { source, offset }, count });
      const centre = all.indexOf(matches[pick % rows.length]);
      for (const group of all.slice(Math.max(0, centre - count), centre + count + 1)) shown.add(group);
    }
    const expected = all.filter((group) => shown.has(group));
    const { cursor: end } = await engine.call('locate', { view, target: { kind: 'end' } });
    for (const paging of [{ count: 2 }, { from: end, direction: 'backward', count: 3 }])
      expect(
        (await engine.allRows(view, paging)).map((row) => [numbersIn(row.message)[0], row.context === true]),
      ).toEqual(expected.map((group) => [group.members[0].number, !matches.includes(group)]));
    expect((await engine.call('copyText', { view, run: { from: [], until: end } })).text).toBe(textOf(expected));
    await engine.call('hideContext', { view });
    expect(await engine.allRows(view)).toHaveLength(matches.length);
    await engine.call('closeLog', { log });
  });
});

/** Ids of the same parity share a key and differ in their checks alone. */
function groupIds(ids, limits) {
  const grouper = new Grouper({ by: ['id'], end: 'never' }, { limits });
  const groups = [];
  let maxHeld = 0;
  for (const [offset, id] of ids.entries()) {
    grouper.add({ source: 0, offset, end: offset + 1, time: 0, level: 0, bounds: 0, terms: 0, key: id % 2, check: id });
    groups.push(...grouper.takeReady());
    maxHeld = Math.max(maxHeld, [...grouper.pending()].flat().flatMap((group) => group.entries).length);
  }
  return { groups: [...groups, ...[...grouper.pending()].flat()], maxHeld };
}

test('whatever the limits, every entry is in one group with its like, and little is held', () => {
  const limits = fc.record({
    maxDistance: fc.integer({ min: 1, max: 12 }),
    entries: fc.integer({ min: 1, max: 6 }),
    bytes: fc.integer({ min: 1, max: 8 }),
  });
  const property = fc.property(fc.array(fc.nat(7), { maxLength: 60, size: 'max' }), limits, (ids, limit) => {
    const { groups, maxHeld } = groupIds(ids, limit);
    const offsets = groups.map(({ entries: members }) => members.map(({ offset }) => offset));
    expect(offsets.flat().toSorted((a, b) => a - b)).toEqual([...ids.keys()]);
    expect(offsets.map(([first]) => first)).toEqual(offsets.map(([first]) => first).toSorted((a, b) => a - b));
    for (const own of offsets) {
      expect(new Set(own.map((offset) => ids[offset])).size).toBe(1);
      expect(own.length).toBeLessThanOrEqual(Math.min(limit.entries, limit.bytes));
    }
    expect(maxHeld).toBeLessThanOrEqual(limit.maxDistance);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('both parts of a group that a limit has parted are marked', () => {
  const states = (ids, limits) =>
    groupIds(ids, { maxDistance: 100, entries: 100, bytes: 100, ...limits }).groups.map(
      ({ entries: members, state }) => `${members[0].check}×${members.length} ${state}`,
    );
  expect(states([0, 0, 0, 1], { entries: 2 })).toEqual(['0×2 cut', '0×1 cut', '1×1 unfinished']);
  expect(states([0, 1, 1, 0, 0], { maxDistance: 4 })).toEqual(['0×2 cut', '1×2 unfinished', '0×1 cut']);
});

test('a grouped view warns of a source that runs newest first', async () => {
  const text = [3, 2, 1, 0].map((second) => `2026-03-01T10:00:0${second}Z INFO work id=${second >> 1}\n`).join('');
  const { call, openLog } = connectEngine();
  const log = await openLog(scratch().file('a.log', text));
  const { id: view } = await call('openView', { log, query: '', range: null, grouping: { by: ['id'] } });
  expect(await call('checkQuery', { view })).toMatchObject([{ code: 'source-newest-first' }]);
});
