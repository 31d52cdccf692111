import { describe, expect, onTestFinished, test } from 'vitest';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { startReadAhead } from '../../../electron/engine/core/scan/read-ahead-search.ts';
import { countSelected } from '../../../electron/engine/query/select/select-entries.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { commandLine } from '../../support/command.js';
import { scratch } from '../../support/scratch.js';

const MEGABYTE = 1024 * 1024;
const CHUNK = 8 * MEGABYTE;

const plain = (text) => `2026-03-01 10:00:00 INFO ${text}\n`;
const json = (text) => `{"time":"2026-03-01T10:00:00Z","msg":"${text}"}\n`;

/** A log in which each of the `[offset, entry]` pairs starts at exactly that offset. */
function logWith(write, bytes, placed) {
  const filler = write('nothing to see here');
  let log = '';
  for (const [offset, entry] of [...placed, [bytes, '']]) {
    log += filler.repeat(Math.floor((offset - log.length) / filler.length) - 1);
    log += write('.'.repeat(offset - log.length - write('').length)) + entry;
  }
  return log;
}

test('a search of a large file gives whole entries, wherever its chunks end', () => {
  const kerf = commandLine();
  const trace = `${plain('failed')}${'\tat a.B.c(B.java:1)\n'.repeat(500)}\tat needle\n`;
  const burst = Array.from({ length: 20 }, (_, n) => [2 * CHUNK + MEGABYTE + n * 100_000, plain(`NEEDLE ${n}`)]);
  const placed = [
    [CHUNK - plain('').length - 2, plain('needle across two chunks')],
    [2 * CHUNK - 5000, trace],
    ...burst,
    [3 * CHUNK + 100, plain('nee\x1b[1mdle in colour')],
    [4 * CHUNK + MEGABYTE, plain('needle after the last chunk')],
  ];
  kerf.file('a.log', logWith(plain, 4 * CHUNK + 1.5 * MEGABYTE, placed));
  expect(kerf.out('slice', 'a.log', '-q', 'needle')).toBe(placed.map(([, entry]) => entry).join(''));
  expect(kerf.out('slice', 'a.log', '-q', 'needle', '--count')).toBe('24\n');
  expect(kerf.run(['slice', 'a.log', '-q', '(needle'])).toMatchObject({ status: 2 });
});

test('text that the format spells otherwise than the read-ahead threads searched for is found', () => {
  const kerf = commandLine();
  const placed = [
    [CHUNK + 5000, json('n\\u0065edle')],
    [2 * CHUNK + 5000, json('needle')],
  ];
  kerf.file('a.log', logWith(json, 3.5 * CHUNK, placed));
  expect(kerf.out('slice', 'a.log', '-q', 'needle')).toBe(placed.map(([, entry]) => entry).join(''));
});

describe.skipIf(!addon() || process.platform === 'win32')('workers', () => {
  /** Whether a count of `query` asks for them, when the read-ahead searches for `needle`. */
  async function areAskedFor(log, query, count) {
    const path = scratch().file('a.log', log);
    const pool = new Pool(TASKS, 1, true);
    let isAsked = false;
    pool.expect = () => void (isAsked = true);
    expect(startReadAhead(path, 'needle', pool)).toBe(true);
    const source = new Source(path, {}, pool);
    onTestFinished(() => source.close());
    const selection = { parts: [{ source }], filter: { query, range: null }, signal: new AbortController().signal };
    expect(await countSelected(selection)).toBe(count);
    return isAsked;
  }
  const rare = () => logWith(plain, 3 * CHUNK, [[CHUNK + 500, plain('needle')]]);

  test('are not started while read-ahead threads do the search', async () => {
    expect(await areAskedFor(rare(), 'needle', 1)).toBe(false);
  });

  test('are started for another search', async () => {
    expect(await areAskedFor(rare(), 'noodle', 0)).toBe(true);
  });

  test('are started when the log turns dense', async () => {
    const log = logWith(plain, CHUNK + MEGABYTE, []) + plain('a needle'.padEnd(998)).repeat(60_000);
    expect(await areAskedFor(log, 'needle', 60_000)).toBe(true);
  });

  test.each(['nothing', 'level=error', '-needle'])('are not replaced by read-ahead threads for %s', (query) => {
    expect(startReadAhead(scratch().file('a.log', rare()), query, new Pool(TASKS, 1, true))).toBe(false);
  });
});
