// The engine against the truth about generated logs, with blocks as small as one byte: once through every fast
// path, with the thresholds lowered, and once without the addon.
import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { BlockIndex } from '../../../electron/engine/core/index/block-index.ts';
import { confirmTime } from '../../../electron/engine/core/index/confirm-time.ts';
import { totalsOf } from '../../../electron/engine/core/index/totals.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { countSelected, selectEntries } from '../../../electron/engine/query/select/select-entries.ts';
import { writeSlice } from '../../../electron/engine/output/writers/write-slice.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { connectEngine, eventually } from '../../support/engine.js';
import { availableOf, forceFastPaths, readAhead } from '../../support/fast-paths.js';
import {
  SECOND,
  START,
  blockSizes,
  isInRange,
  arbitraryFieldQuery,
  arbitraryLog,
  arbitraryLogInBlocks,
  arbitraryQuery,
  arbitraryRange,
} from '../../support/arbitrary-logs.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const { signal } = new AbortController();
const check = (seed, numRuns, ...args) =>
  fc.assert(fc.asyncProperty(...args), { seed, numRuns: runs(numRuns, Math.ceil(numRuns / 4)) });
const spans = (entries) => entries.map(({ offset, end }) => [offset, end]);

async function sliceText(selection) {
  const pieces = [];
  await writeSlice(
    selectEntries({ signal, ...selection }),
    'raw',
    async (bytes) => void pieces.push(Buffer.from(bytes)),
    signal,
  );
  return Buffer.concat(pieces).toString();
}

describe.each(['1', '0'])('with KERF_NATIVE=%s', (native) => {
  let box;
  let usedPaths;
  let files = 0;
  beforeEach(() => {
    box = scratch();
    vi.stubEnv('KERF_NATIVE', native);
    usedPaths = forceFastPaths();
  });
  const expectUsed = (paths) => expect([...usedPaths]).toEqual(expect.arrayContaining(availableOf(paths)));
  const write = (text) => box.file(`${files++}.log`, text);

  async function withSource(text, geometry, work) {
    const source = new Source(write(text), { geometry }, new Pool(TASKS, 0, true));
    await work(source).finally(() => source.close());
  }

  async function indexOf(source) {
    const index = new BlockIndex(source);
    index.start();
    await index.whenIndexed(signal);
    return index;
  }

  test('the index has the true totals and line numbers', async () => {
    await check(1, 60, arbitraryLogInBlocks(), ({ text, entries, lineCount, geometry }) =>
      withSource(text, geometry, async (source) => {
        const index = await indexOf(source);
        const times = entries.flatMap((entry) => entry.time ?? []);
        const levels = {};
        for (const { level } of entries) if (level) levels[level] = (levels[level] ?? 0) + 1;
        expect(totalsOf([index])).toMatchObject({
          entries: entries.length,
          lines: lineCount,
          levels,
          first: Math.min(...times),
          last: Math.max(...times),
          sorted: times.every((time, i) => i === 0 || time >= times[i - 1]),
        });
        expect(entries.map((entry) => index.lineAt(entry.offset))).toEqual(entries.map((entry) => entry.line));
        expect(entries.map((entry) => index.offsetOfLine(entry.line))).toEqual(entries.map((entry) => entry.offset));
        expect(index.offsetOfLine(lineCount + 1)).toBeNull();
      }),
    );
    expectUsed(['matcher', 'mapping']);
  });

  test('a slice is the bytes of exactly the entries that match', async () => {
    await check(
      2,
      300,
      arbitraryLogInBlocks(),
      arbitraryQuery,
      arbitraryRange,
      fc.nat(5),
      ({ text, entries, geometry }, query, range, tail) =>
        withSource(text, geometry, async (source) => {
          const expected = entries
            .filter((entry) => query.passes(entry) && isInRange(entry, range))
            .map((entry) => entry.raw);
          const selection = { parts: [{ source }], filter: { query: query.text, range }, signal };
          if (tail % 2 === 0) readAhead(source.path, query.text);
          expect(await sliceText({ ...selection, joins: true })).toBe(expected.join(''));
          expect(await sliceText({ ...selection, tail })).toBe(
            expected.slice(Math.max(0, expected.length - tail)).join(''),
          );
          expect(await countSelected(selection)).toBe(expected.length);
        }),
    );
    expectUsed(['matcher', 'level and time skip', 'mapping', 'literal skip', 'read-ahead search']);
  });

  test('a query on fields alone selects and counts the entries that have such values', async () => {
    await check(
      9,
      40,
      arbitraryLogInBlocks({ kinds: ['json'] }),
      arbitraryFieldQuery,
      ({ text, entries, geometry }, query) =>
        withSource(text, geometry, async (source) => {
          const expected = entries.filter(query.passes).map((entry) => entry.raw);
          const selection = { parts: [{ source }], filter: { query: query.text, range: null }, signal };
          expect(await sliceText(selection)).toBe(expected.join(''));
          expect(await countSelected(selection)).toBe(expected.length);
        }),
    );
    expectUsed(['field prefilter', 'block run']);
  });

  test('text is found in the part of an entry that is too long for memory', async () => {
    await check(
      3,
      60,
      arbitraryLog(),
      fc.constantFrom(16, 61, 128),
      fc.constantFrom('alpha', 'caused', 'x'),
      ({ text, entries }, blockBytes, word) =>
        withSource(text, { blockBytes, entryBytes: 128 }, async (source) => {
          const expected = entries.filter((entry) => entry.texts.some((own) => own.toLowerCase().includes(word)));
          expect(await sliceText({ parts: [{ source }], filter: { query: word, range: null } })).toBe(
            expected.map((entry) => entry.raw).join(''),
          );
        }),
    );
    expectUsed(['mapping', 'literal skip']);
  });

  test('binary search lands on the first entry at or after the time', () =>
    check(4, 40, arbitraryLog({ sorted: true }), blockSizes, ({ text, entries }, geometry) =>
      withSource(text, geometry, async (source) => {
        for (let time = START - SECOND; time < entries.at(-1).time + 2 * SECOND; time += 1.5 * SECOND) {
          expect(source.finder.seekTime(time)).toBe(entries.find((entry) => entry.time >= time)?.offset ?? source.size);
        }
      }),
    ));

  test('the index corrects a landing in a disordered source', () =>
    check(5, 40, arbitraryLogInBlocks(), fc.integer({ min: -10, max: 80 }), ({ text, entries, geometry }, seconds) =>
      withSource(text, geometry, async (source) => {
        const time = START + seconds * SECOND;
        const expected = entries.find((entry) => entry.time >= time)?.offset ?? source.size;
        expect(await confirmTime(source, await indexOf(source), time, signal)).toBe(expected);
      }),
    ));

  test('pages read in either direction hold each match once', async () => {
    await check(
      6,
      30,
      arbitraryLogInBlocks(),
      fc.option(arbitraryQuery),
      arbitraryRange,
      async ({ text, entries, geometry }, query, range) => {
        const engine = connectEngine({ geometry });
        const log = await engine.openLog(write(text));
        if (text.length % 2 === 0) await engine.indexed(log);
        const view = await engine.openView(log, query?.text, range);
        const expected = entries.filter((entry) => (query?.passes(entry) ?? true) && isInRange(entry, range));
        expect(spans(await engine.allRows(view, { count: 3 }))).toEqual(spans(expected));
        expect(
          spans(await engine.allRows(view, { from: [Number.MAX_SAFE_INTEGER], direction: 'backward', count: 3 })),
        ).toEqual(spans(expected));
        expect((await engine.scanned(view)).matches).toBe(expected.length);
        const middle = expected.length >> 1;
        expect(await engine.call('countEntries', { view, from: [expected[middle]?.offset ?? 0] })).toBe(
          expected.length - middle,
        );
      },
    );
    expectUsed(['matcher', 'mapping']);
  });

  test('a log that grows in arbitrary pieces ends up as if it had been opened whole', () =>
    check(
      7,
      8,
      arbitraryLogInBlocks(),
      arbitraryQuery,
      fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
      async ({ text, entries, lineCount, geometry }, query, cuts) => {
        const bytes = Buffer.from(text);
        const ends = [...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
        const path = write(bytes.subarray(0, ends[0]));
        const engine = connectEngine({ geometry });
        const log = await engine.openLog(path);
        const view = await engine.openView(log, query.text);
        for (const [index, end] of ends.slice(1).entries()) {
          appendFileSync(path, bytes.subarray(ends[index], end));
          await eventually(() => expect(engine.state(log).sources[0].bytes).toBe(end));
        }
        const expected = entries.filter(query.passes);
        await eventually(() =>
          expect(engine.state(log)).toMatchObject({ indexed: 1, entries: entries.length, lines: lineCount }),
        );
        await eventually(() => expect(engine.state(view)).toMatchObject({ scanned: 1, matches: expected.length }));
        expect(spans(await engine.allRows(view))).toEqual(spans(expected));
      },
    ));

  test('several sources merge alike in a slice and in pages read either way', () =>
    check(
      8,
      20,
      fc.array(arbitraryLog({ sorted: true, maxLength: 12 }), { minLength: 2, maxLength: 3 }),
      blockSizes,
      async (logs, geometry) => {
        const expected = logs
          .flatMap(({ entries }, source) =>
            entries.map((entry) => ({ ...entry, source, at: entry.time ?? entries[1].time })),
          )
          .sort((a, b) => a.at - b.at);
        const positions = (entries) => entries.map(({ source, offset }) => [source, offset]);
        const engine = connectEngine({ geometry });
        const view = await engine.openView(await engine.openLog(...logs.map(({ text }) => write(text))));
        const { cursor: end } = await engine.call('locate', { view, target: { kind: 'end' } });
        expect(positions(await engine.allRows(view, { count: 4 }))).toEqual(positions(expected));
        expect(positions(await engine.allRows(view, { from: end, direction: 'backward', count: 4 }))).toEqual(
          positions(expected),
        );

        const middle = expected.length >> 1;
        const { cursor } = await engine.call('locate', {
          view,
          target: { kind: 'position', position: expected[middle] },
        });
        expect(positions(await engine.allRows(view, { from: cursor }))).toEqual(positions(expected.slice(middle)));
        const ended = expected.map(({ raw }, index) =>
          raw.endsWith('\n') || index === expected.length - 1 ? raw : `${raw}\n`,
        );
        expect((await engine.call('copyText', { view, run: { from: [], until: end } })).text).toBe(ended.join(''));
      },
    ));
});
