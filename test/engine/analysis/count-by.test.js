import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { countBy } from '../../../electron/engine/analysis/stats/count-by.ts';
import { ValueTable, valueAt } from '../../../electron/engine/analysis/stats/value-table.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { EntryWalk } from '../../../electron/engine/core/blocks/entry-walk.ts';
import { blockSizes } from '../../support/arbitrary-logs.js';
import { countEach, percentile } from '../../support/naive-counts.js';
import { scratch } from '../../support/scratch.js';
import { runs, sampled } from '../../support/soak.js';

const { signal } = new AbortController();

async function withSelection(path, options, work) {
  const source = new Source(path, options, new Pool(TASKS, 0, true));
  try {
    await work({ parts: [{ source }], filter: { query: '', range: null }, signal }, source);
  } finally {
    source.close();
  }
}

const countsOf = (groups) => new Map([...groups.rows()].map(({ value, count }) => [value, count]));

test('counting on bytes gives what a query sees, for every field of every format’s samples', async () => {
  const box = scratch();
  const walk = new EntryWalk();
  let compared = 0;
  for (const { name, samples } of sampled(BUILT_IN_FORMATS)) {
    const path = box.file(`${name}.log`, samples.map(({ text }) => `${text}\n`).join(''));
    await withSelection(path, { format: name }, async (selection, { spec, parser }) => {
      const entries = [];
      for (walk.open(spec, parser, 0, spec.extent.size); walk.next();)
        entries.push({ ...walk.entry, bytes: walk.entry.bytes.slice() });
      for (const by of new Set(entries.flatMap((entry) => [...parser.parse(entry).fields.keys()]))) {
        if (['time', 'level', 'source', 'message'].includes(by)) continue;
        const truth = new ValueTable();
        for (const value of entries.map(parser.fieldReader(by))) if (value !== undefined) truth.addValue(value);
        const expected = new Map(Array.from(truth.top(), (index) => [valueAt(truth, index), truth.counts[index]]));
        const groups = await countBy(selection, { by });
        expect([groups.entries, countsOf(groups)], `${name} ${by}`).toEqual([entries.length, expected]);
        compared++;
      }
    });
  }
  expect(compared).toBeGreaterThan(runs(200));
});

test('odd lines among plain ones are counted once, in blocks of any size', async () => {
  const box = scratch();
  let files = 0;
  const request = fc.record({
    user: fc.constantFrom('ana', 'bo', '-', 'Zoë', '42'),
    path: fc.constantFrom('/a', '/a\\"b', '/ü', '404'),
    dress: fc.constantFrom('', '', '', '\x1b[1m', '\ufeff'),
    end: fc.constantFrom('\n', '\n', '\r\n', '\n  stray text\n'),
  });
  const write = ({ user, path, dress, end }) =>
    `${dress}192.0.2.1 - ${user} [01/Mar/2026:10:00:00 +0000] "GET ${path} HTTP/1.1" 200 5${end}`;
  const property = fc.asyncProperty(
    fc.array(request, { minLength: 1, maxLength: 20 }),
    blockSizes,
    (requests, geometry) =>
      withSelection(
        box.file(`${files++}.log`, requests.map(write).join('')),
        { geometry, format: 'access' },
        async (selection) => {
          const users = requests.map(({ user }) => ({ '-': undefined, 42: 42, ana: user, bo: user, Zoë: user })[user]);
          const byUser = await countBy(selection, { by: 'user' });
          expect([byUser.entries, countsOf(byUser)]).toEqual([requests.length, countEach(users)]);
          expect(countsOf(await countBy(selection, { by: 'path' }))).toEqual(
            countEach(requests.map(({ path }) => path.replace('\\', ''))),
          );
        },
      ),
  );
  await fc.assert(property, { seed: 57, numRuns: runs(60) });
});

test('with too many values and numbers for its capacity, what it lists is still exact, and the rest is marked', async () => {
  const records = Array.from({ length: 6000 }, (_, n) => ({
    id: n % 3 === 0 ? `hot${n % 2}` : `id${n}`,
    took: (n * 7919) % 10_007,
  }));
  const text = records.map((record) => `${JSON.stringify({ time: '2026-03-01T10:00:00Z', ...record })}\n`).join('');
  await withSelection(
    scratch().file('a.log', text),
    { geometry: { blockBytes: 4096, entryBytes: 1 << 20 } },
    async (selection) => {
      let passes = 0;
      const groups = await countBy(
        selection,
        { by: 'id', of: 'took', capacity: { values: 64, bytes: 1e6, numberSlots: 1024 } },
        () => passes++,
      );
      const rows = [...groups.rows()];
      expect([passes, groups.counted]).toEqual([3, 6000]);
      expect(rows.filter(({ approximate }) => !approximate).map(({ value }) => value)).toEqual(['hot0', 'hot1']);
      expect(rows.length).toBeGreaterThan(10);
      for (const { value, count, numbers } of rows) {
        const own = records.filter(({ id }) => id === value).map(({ took }) => took);
        expect([count, numbers.p50, numbers.p99]).toEqual([own.length, percentile(own, 50), percentile(own, 99)]);
      }
    },
  );
});
