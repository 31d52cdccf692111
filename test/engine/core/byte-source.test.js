// The engine must give the same answers from any byte source. One in memory has none of the optional capabilities.
import { describe, expect, onTestFinished, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { BlockIndex } from '../../../electron/engine/core/index/block-index.ts';
import { totalsOf } from '../../../electron/engine/core/index/totals.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { MATCH_LENGTH } from '../../../electron/engine/core/scan/matches.ts';
import { countMatches, listMatches } from '../../../electron/engine/core/source/list-matches.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { wholeExtent } from '../../../electron/engine/io/bytes/extent.ts';
import { MemoryBytes } from '../../../electron/engine/io/bytes/memory-bytes.ts';
import { PLAIN_UTF8 } from '../../../electron/engine/io/encoding/sniff-text.ts';
import { scratch } from '../../support/scratch.js';

/** Several megabytes, so that the file is mapped and searched by the addon. */
const ENTRIES = 60_000;
const START = Date.UTC(2026, 2, 1);
const { signal } = new AbortController();

function entry(n) {
  const time = new Date(START + n * 1000).toISOString();
  if (n % 10_000 === 9999) return `${time} ERROR request failed status=500\n\tat Needle.find(Needle.java:${n})\n`;
  return `${time} INFO request ${n} was served status=${n % 4 === 0 ? 404 : 200}\n`;
}

const entries = Array.from({ length: ENTRIES }, (_, n) => entry(n));
const TEXT = entries.join('');

function sourceOn(origin, pool) {
  const source = new Source(origin, { zone: 'UTC' }, pool);
  onTestFinished(() => source.close());
  return source;
}

function originOf(byteSource) {
  const file = { extent: wholeExtent(byteSource), location: null, holding: (work) => work() };
  const name = byteSource.label;
  return { path: name, name, label: name, modified: START, file, encoding: PLAIN_UTF8, isFilling: false, close() {} };
}

const inMemory = () => new MemoryBytes(new TextEncoder().encode(TEXT), 'app.log');

async function matchesOf(source, query) {
  const batches = [];
  for await (const matches of listMatches(source, { query, range: null }, { signal })) batches.push([...matches]);
  return batches.flat();
}

describe.each([
  ['this thread', new Pool(TASKS, 0, true)],
  ['a worker', new Pool(TASKS, 1, false)],
])('bytes in memory, read on %s,', (_thread, pool) => {
  const open = () => ({
    memory: sourceOn(originOf(inMemory()), pool),
    file: sourceOn(scratch().file('app.log', TEXT), pool),
  });

  test('are detected and searched for a time as a file is', () => {
    const { memory, file } = open();
    expect(memory.detection).toEqual(file.detection);
    for (const n of [0, 1, 10_000, 31_234, ENTRIES - 1, ENTRIES]) {
      const offset = entries.slice(0, n).join('').length;
      const time = (START + n * 1000) * 1000;
      expect([memory.finder.seekTime(time), file.finder.seekTime(time)]).toEqual([offset, offset]);
    }
  });

  test.each([
    ['needle', 6],
    ['status=404', ENTRIES / 4],
    ['level>=error', 6],
    ['absent', 0],
  ])('are scanned for %s as a file is', async (query, count) => {
    const { memory, file } = open();
    const matches = await matchesOf(memory, query);
    expect(matches.length / MATCH_LENGTH).toBe(count);
    expect(matches).toEqual(await matchesOf(file, query));
    for (const source of [memory, file])
      expect(await countMatches(source, { query, range: null }, { signal })).toBe(count);
  });

  test('are indexed as a file is', async () => {
    const { memory, file } = open();
    const indexes = [memory, file].map((source) => new BlockIndex(source));
    for (const index of indexes) index.start();
    await Promise.all(indexes.map((index) => index.whenIndexed(signal)));
    const summariesOf = (index) => Array.from({ length: file.blockCount }, (_, block) => index.summaryOf(block));
    expect(summariesOf(indexes[0])).toEqual(summariesOf(indexes[1]));
    expect(totalsOf([indexes[0]])).toMatchObject({ entries: ENTRIES, lines: ENTRIES + 6, sorted: true });
  });
});

test('a scan does not read what the byte source says holds no literal', async () => {
  const lowerCase = TEXT.toLowerCase();
  let bytesRead = 0;
  class Searchable extends MemoryBytes {
    read(offset, into, at, length) {
      bytesRead += length;
      super.read(offset, into, at, length);
    }

    beginLongRead(_from, until) {
      function findLiterals(offset, length, [texts, lengths]) {
        const hit = lowerCase.indexOf(texts.toString('latin1', 0, lengths[0]).toLowerCase(), offset);
        return hit < 0 ? length : Math.min(length, hit - offset);
      }
      return { until, findLiterals, end() {} };
    }
  }
  const source = sourceOn(originOf(new Searchable(Buffer.from(TEXT), 'app.log')), new Pool(TASKS, 0, true));
  bytesRead = 0;
  expect(await countMatches(source, { query: 'needle', range: null }, { signal })).toBe(6);
  expect(bytesRead).toBeLessThan(TEXT.length / 3);
});
