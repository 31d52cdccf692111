// Formats whose lines do not speak for themselves: every way of reading agrees with the truth, whatever the blocks' size.
import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { idOfSettings } from '../../../electron/engine/core/blocks/parser-cache.ts';
import { BlockIndex } from '../../../electron/engine/core/index/block-index.ts';
import { totalsOf } from '../../../electron/engine/core/index/totals.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { selectEntries } from '../../../electron/engine/query/select/select-entries.ts';
import { writeSlice } from '../../../electron/engine/output/writers/write-slice.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';
import { STRUCTURES, WORDS, structuredLog } from '../../support/structured-logs.js';
import { runs } from '../../support/soak.js';

const { signal } = new AbortController();
const blockSizes = fc.constantFrom(7, 64, 257, 4096).map((blockBytes) => ({ blockBytes, entryBytes: 1 << 20 }));
const sum = (entries, key) => entries.reduce((total, entry) => total + entry[key], 0);

let box;
let files = 0;
beforeEach(() => {
  box = scratch();
});
const write = (text) => box.file(`${files++}.log`, text);

async function withSource(text, geometry, format, work) {
  const source = new Source(write(text), { geometry, zone: 'UTC' }, new Pool(TASKS, 0, true));
  if (format) {
    const settings = { ...source.spec.settings, format };
    source.spec = { ...source.spec, settings: settings, settingsId: idOfSettings(settings) };
  }
  await work(source).finally(() => source.close());
}

async function slice(source, query, output = 'raw', tail = undefined) {
  const pieces = [];
  const selection = { parts: [{ source }], filter: { query, range: null }, tail, signal };
  await writeSlice(selectEntries(selection), output, async (bytes) => void pieces.push(Buffer.from(bytes)), signal);
  return Buffer.concat(pieces).toString();
}

const parsed = async (source, query = '') =>
  (await slice(source, query, 'jsonl')).split('\n').filter(Boolean).map(JSON.parse);

async function totals(source) {
  const index = new BlockIndex(source);
  index.start();
  await index.whenIndexed(signal);
  return totalsOf([index]);
}

describe.each(Object.entries(STRUCTURES))('%s', (_title, structure) => {
  const { name = 'own', userField = 'user', format } = structure;
  const check = (seed, numRuns, work) =>
    fc.assert(
      fc.asyncProperty(
        structuredLog(structure),
        blockSizes,
        fc.constantFrom(...WORDS),
        ({ text, entries }, geometry, word) =>
          withSource(text, geometry, format, (source) => work(source, entries, word)),
      ),
      { seed, numRuns: runs(numRuns, numRuns / 4) },
    );

  test('entries, totals and binary search are true', () =>
    check(1, 12, async (source, entries) => {
      expect(source.spec.settings.format.name).toBe(name);
      const read = (await parsed(source)).map(({ offset, time, level, message, fields }) => ({
        offset,
        time: time && 1000 * Date.parse(time),
        level,
        message,
        user: fields[userField],
      }));
      expect(read).toEqual(
        entries.map(({ offset, time, level, message, user }) => ({ offset, time, level, message, user })),
      );
      const timestamped = entries.filter((entry) => entry.time !== null);
      expect(await totals(source)).toMatchObject({
        entries: entries.length,
        lines: sum(entries, 'lines'),
        unmatched: sum(entries, 'unmatched'),
        first: timestamped[0].time,
        last: timestamped.at(-1).time,
        sorted: true,
      });
      for (const { time } of timestamped)
        expect(source.finder.seekTime(time)).toBe(timestamped.find((entry) => entry.time >= time).offset);
    }));

  test('scans find the same entries forward and backward', () =>
    check(2, 8, async (source, entries, word) => {
      const quoted = JSON.stringify(word);
      const queries = {
        [quoted]: (entry) => entry.message.includes(word),
        [`-${quoted}`]: (entry) => !entry.message.includes(word),
        [`message:${quoted}`]: (entry) => entry.message.includes(word),
        '/alpha bra.o/': (entry) => entry.message.includes('alpha bravo'),
        [`${userField}=bob level>=warn`]: (entry) => entry.user === 'bob' && entry.level !== 'info',
        'is:unmatched': (entry) => entry.unmatched > 0,
      };
      for (const [query, passes] of Object.entries(queries)) {
        const expected = entries.filter(passes).map((entry) => entry.raw);
        expect(await slice(source, query), query).toBe(expected.join(''));
        expect(await slice(source, query, 'raw', 3), query).toBe(expected.slice(-3).join(''));
      }
    }));

  test.skipIf(format)('a log that grows in pieces ends up as if it had been opened whole', () =>
    fc.assert(
      fc.asyncProperty(
        structuredLog(structure),
        fc.array(fc.nat(), { minLength: 2, maxLength: 3 }),
        async ({ text, entries }, cuts) => {
          const bytes = Buffer.from(text);
          // Cuts fall on ASCII, so that no piece looks like another encoding.
          const ends = [
            ...cuts.map((cut) => bytes.lastIndexOf('e', cut % bytes.length) + 1).sort((a, b) => a - b),
            bytes.length,
          ];
          const path = write(bytes.subarray(0, ends[0]));
          const engine = connectEngine({ geometry: { blockBytes: 97, entryBytes: 1 << 20 } });
          const log = await engine.openLog(path);
          const view = await engine.openView(log, 'level=error');
          for (const [index, end] of ends.slice(1).entries()) {
            appendFileSync(path, bytes.subarray(ends[index], end));
            await eventually(() => expect(engine.state(log).sources[0].bytes).toBe(end));
          }
          const errors = entries.filter((entry) => entry.level === 'error');
          await eventually(() => expect(engine.state(log)).toMatchObject({ indexed: 1, entries: entries.length }));
          await eventually(() => expect(engine.state(view)).toMatchObject({ scanned: 1, matches: errors.length }));
          expect((await engine.allRows(view)).map((row) => row.message)).toEqual(errors.map((entry) => entry.message));
        },
      ),
      { seed: 3, numRuns: runs(2), endOnFailure: true },
    ),
  );
});

describe('W3C', () => {
  const ORDERS = [
    ['date', 'time', 'sc-status', 'sc-bytes', 'c-ip'],
    ['date', 'time', 'sc-bytes', 'sc-status', 'c-ip'],
    ['c-ip', 'time', 'sc-status', 'date', 'sc-bytes'],
  ];
  const section = (order, second, status, count = 1) => {
    const time = `10:00:${String(second).padStart(2, '0')}`;
    const values = { date: '2026-03-01', time, 'sc-status': status, 'sc-bytes': 404, 'c-ip': '192.0.2.1' };
    return lines(`#Fields: ${order.join(' ')}`) + lines(order.map((name) => values[name]).join(' ')).repeat(count);
  };

  test('each row is read by the latest #Fields line', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.constantFrom(...ORDERS), fc.constantFrom(200, 500), fc.integer({ min: 1, max: 4 })), {
          minLength: 1,
          maxLength: 8,
        }),
        blockSizes,
        (sections, geometry) => {
          const text = sections.map(([order, status, count], second) => section(order, second, status, count)).join('');
          const statuses = sections.flatMap(([, status, count]) => Array(count).fill(status));
          const errors = statuses.filter((status) => status === 500).length;
          return withSource(text, geometry, null, async (source) => {
            expect((await parsed(source, 'bytes=404')).map((entry) => entry.fields.status)).toEqual(statuses);
            expect(await parsed(source, 'status=500')).toHaveLength(errors);
            const { levels, unmatched, sorted } = await totals(source);
            expect([levels.error ?? 0, levels.warn, unmatched, sorted]).toEqual([errors, undefined, 0, true]);
          });
        },
      ),
      { seed: 4, numRuns: 25 },
    ));

  test('rows with no date take it from the latest #Date line, and pass midnight', () => {
    const head = (date) => lines(`#Date: ${date}`, '#Fields: time cs-method cs-uri');
    const text =
      head('2026-02-28 22:00:05') +
      lines('21:59:58 GET /a', '23:59:59 GET /b', '00:00:01 GET /c') +
      head('2026-03-04 00:00:00') +
      lines('10:00:00 GET /d');
    return withSource(text, undefined, null, async (source) => {
      expect((await parsed(source, 'method=GET')).map(({ time }) => time)).toEqual([
        '2026-02-28T21:59:58.000Z',
        '2026-02-28T23:59:59.000Z',
        '2026-03-01T00:00:01.000Z',
        '2026-03-04T10:00:00.000Z',
      ]);
    });
  });

  test('a #Fields line is found however far above, also when the end is read first', () => {
    const text = section(ORDERS[0], 0, 200, 20_000) + section(ORDERS[1], 1, 500, 40_000);
    return withSource(text, undefined, null, async (source) => {
      expect(JSON.parse(await slice(source, '', 'jsonl', 1)).fields).toEqual({
        status: 500,
        bytes: 404,
        client: '192.0.2.1',
      });
      expect((await totals(source)).levels).toEqual({ info: 20_000, error: 40_000 });
    });
  });
});

test('the format inside is found where every record is split in several', () => {
  const record = `${JSON.stringify({ level: 'error', msg: `${'x'.repeat(16_357)}needle${'y'.repeat(40_000)}` })}\n`;
  const pieces = record
    .match(/[^]{1,16384}/g)
    .map((log) => JSON.stringify({ log, stream: 'stdout', time: '2026-03-01T10:00:00Z' }));
  const text = lines(...pieces).repeat(30);
  expect(text).not.toContain('needle');
  return withSource(text, undefined, null, async (source) => {
    expect(await totals(source)).toMatchObject({ entries: 30, levels: { error: 30 } });
    expect(await parsed(source, 'needle')).toHaveLength(30);
  });
});
