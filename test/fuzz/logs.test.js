// Every format's samples, damaged: detected or forced, no byte is lost, and the way of reading changes nothing.
import { afterAll, expect, test, vi } from 'vitest';
import { BlockIndex } from '../../electron/engine/core/index/block-index.ts';
import { totalsOf } from '../../electron/engine/core/index/totals.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { countSelected, selectEntries } from '../../electron/engine/query/select/select-entries.ts';
import { writeSlice } from '../../electron/engine/output/writers/write-slice.ts';
import { loadFormats } from '../../electron/engine/core/formats/known-formats.ts';
import { Source } from '../../electron/engine/core/source/source.ts';
import { BUILT_IN_FORMATS } from '../../shared/format/builtin/index.ts';
import { FAST_PATHS, availableOf, forceFastPaths, readAhead } from '../support/fast-paths.js';
import { scratch } from '../support/scratch.js';
import { mutated, pick, seeded, unlessRefused } from './mutate.js';
import { IS_SOAK } from '../support/soak.js';

const { signal } = new AbortController();

async function slice(source, output, query = '') {
  const pieces = [];
  const batches = selectEntries({ parts: [{ source }], filter: { query, range: null }, signal });
  await writeSlice(batches, output, async (bytes) => void pieces.push(Buffer.from(bytes)), signal);
  return Buffer.concat(pieces).toString();
}

const count = (source, query) => countSelected({ parts: [{ source }], filter: { query, range: null }, signal });

async function totals(source) {
  const index = new BlockIndex(source);
  index.start();
  await index.whenIndexed(signal);
  return totalsOf([index]);
}

/** A condition on a field that the first entry has. */
function fieldQuery([{ fields = {} } = {}]) {
  const isPlain = (text) => /^\w+$/.test(text);
  const field = Object.entries(fields).find(([name, value]) => isPlain(name) && isPlain(value));
  return field ? field.join('=') : 'message:e';
}

async function read(path, options, word) {
  const source = new Source(path, options, new Pool(TASKS, 0, true));
  try {
    const entries = (await slice(source, 'jsonl'))
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    readAhead(path, word);
    return {
      raw: await slice(source, 'raw'),
      entries,
      hit: await slice(source, 'raw', word),
      rest: await slice(source, 'raw', `NOT ${word}`),
      withField: await count(source, fieldQuery(entries)),
      // Once is enough for these: a forced format reaches the same fast paths as a detected one.
      severe: options.format && (await count(source, 'level>=warn')),
      totals: options.format && (await totals(source)),
    };
  } finally {
    source.close();
  }
}

/** For each format tested, the fast paths that it took. No one format can take them all. */
const usedPaths = [];

afterAll(() => {
  if (usedPaths.length < BUILT_IN_FORMATS.length) return;
  for (const path of availableOf(FAST_PATHS))
    expect(usedPaths.filter((used) => used.has(path)).length, `formats that took the ${path}`).toBeGreaterThan(3);
});

const CASES = BUILT_IN_FORMATS.map((format, index) => [format.name, format, index]);

test.each(CASES.filter((_, index) => IS_SOAK || index % 3 === 0))('%s', async (name, { samples }, index) => {
  const box = scratch();
  await loadFormats();
  const below = seeded(index);
  vi.stubEnv('KERF_NATIVE', '1');
  usedPaths.push(forceFastPaths());
  for (const format of [undefined, name]) {
    const entries = Array.from({ length: 24 }, (_, n) =>
      mutated(samples[n % samples.length].text, below, n === 0 ? 0 : below(3)),
    );
    const text = Buffer.from(`${entries.join('\n')}\n`).toString();
    const path = box.file('a.log', text);
    const word = `"${pick(text.match(/[a-z]{3,}/gi), below)}"`;
    vi.stubEnv('KERF_NATIVE', '1');
    const geometry = { blockBytes: 200 + below(300), entryBytes: 1 << 23 };
    const fast = await unlessRefused(text, () => read(path, { format, geometry }, word));
    if (!fast && !format) continue;
    const withoutNuls = (some) => some.replace(/[\0\n]/g, '');
    expect(withoutNuls(fast.raw)).toBe(withoutNuls(text));
    if (!text.includes('\0')) expect(fast.raw).toBe(text);
    expect(withoutNuls(fast.hit).length + withoutNuls(fast.rest).length).toBe(withoutNuls(text).length);

    vi.stubEnv('KERF_NATIVE', '0');
    expect(await read(path, { format }, word)).toEqual(fast);
  }
});
