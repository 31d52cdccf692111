import { appendFileSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, test } from 'vitest';
import { piecesToMask } from '../../../shared/redact/cut-for-masking.ts';
import { findSpans } from '../../../shared/redact/find-spans.ts';
import { SensitiveNames } from '../../../shared/redact/sensitive-names.ts';
import { disjoint } from '../../../shared/redact/span.ts';
import { commandLine, parseLines } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const at = (second, text) => `2026-03-01T10:00:0${second}Z INFO ${text}`;
const record = (fields) => JSON.stringify({ time: '2026-03-01T10:00:00Z', ...fields });
const manyEntries = (count) => Array.from({ length: count }, (_, n) => `${at(1, `step n=${n}`)}\n`).join('');

function query(path, sql) {
  const database = new sqlite.Database(path);
  try {
    return database.all(sql).map((row) => Object.values(row).join('|'));
  } finally {
    database.close();
  }
}

describe('gzip', () => {
  test('a name ending in .gz compresses any output format', () => {
    const kerf = commandLine();
    kerf.file('a.log', manyEntries(20_000));
    for (const form of ['raw', 'csv']) {
      kerf.out('slice', 'a.log', '-o', form, '--out', 'out.gz');
      expect(String(gunzipSync(readFileSync(kerf.path('out.gz')))) === kerf.out('slice', 'a.log', '-o', form)).toBe(
        true,
      );
    }
  });

  test('a followed file is whole at every moment, and a grown entry is masked and written once', async () => {
    const kerf = commandLine();
    const log = kerf.file('a.log', lines(at(1, 'from 192.0.2.7')));
    kerf.start('slice', 'a.log', '-f', '--redact', '--out', 'out.gz');
    const written = () => String(gunzipSync(readFileSync(kerf.path('out.gz'))));
    await eventually(() => expect(written()).toContain('from ip-'));
    appendFileSync(log, lines('\tpassword=hunter2', at(2, 'next')));
    await eventually(() => expect(written()).toBe(kerf.out('slice', 'a.log', '--redact')));
  });
});

describe('CSV', () => {
  test('starts with a byte-order mark only when asked to', () => {
    const kerf = commandLine();
    kerf.file('a.log', lines(at(1, 'größe')));
    const table = lines('time,level,source,message', '2026-03-01T10:00:01.000Z,info,a.log,größe');
    expect(kerf.out('slice', 'a.log', '-o', 'csv')).toBe(table);
    expect(kerf.out('slice', 'a.log', '-o', 'csv', '--bom')).toBe(`\ufeff${table}`);
    kerf.out('slice', 'a.log', '-o', 'csv', '--bom', '--out', 'a.csv.gz');
    expect(String(gunzipSync(readFileSync(kerf.path('a.csv.gz'))))).toBe(`\ufeff${table}`);
  });

  test('has a column for every field, also one that only the last entry has', () => {
    const kerf = commandLine();
    kerf.file(
      'a.log',
      lines(
        record({ msg: '=1+1', note: 'a,"b"\nc', delta: -5, source: 'inner' }),
        record({ msg: ' @x', '=evil()': '+1', delta: '-9007199254740993', note: '-2+3' }),
      ),
    );
    expect(kerf.out('slice', 'a.log', '-o', 'csv')).toBe(
      lines(
        "time,level,source,message,note,delta,fields.source,'=evil()",
        `2026-03-01T10:00:00.000Z,,a.log,'=1+1,"a,""b""\nc",-5,inner,`,
        "2026-03-01T10:00:00.000Z,,a.log,' @x,'-2+3,-9007199254740993,,'+1",
      ),
    );
    expect(kerf.out('slice', 'a.log', '-o', 'csv', '-q', 'nothing')).toBe('time,level,source,message\n');
  });

  test('keeps the fields that find no column in the last', () => {
    const kerf = commandLine();
    const wide = (row) =>
      record({ msg: 'm', ...Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`f${row}_${n}`, n])) });
    kerf.file('a.log', lines(...Array.from({ length: 161 }, (_, row) => wide(row))));
    const rows = kerf.out('slice', 'a.log', '-o', 'csv').trimEnd().split('\n');
    expect(rows[0].split(',').slice(15_999)).toEqual(['f159_95', 'other fields']);
    expect(rows.at(-1)).toMatch(/,"\{""f160_0"":0,.*""f160_99"":99\}"$/);
  });
});

describe('SQLite', () => {
  const save = (kerf, ...args) => kerf.out('slice', ...args, '-o', 'sqlite', '--out', 'a.db');
  const messages = (kerf) => query(kerf.path('a.db'), 'SELECT message FROM entries ORDER BY id');
  const search = (kerf, word) => query(kerf.path('a.db'), `SELECT rowid FROM entries_fts('${word}')`);

  test('holds each entry once through filters, growth, rotation and compression', () => {
    const kerf = commandLine();
    const log = kerf.file('a.log', lines(at(1, 'same'), at(1, 'same'), at(2, 'failed')));
    save(kerf, 'a.log', '-q', 'same');
    save(kerf, log);
    expect(messages(kerf)).toEqual(['same', 'same', 'failed']);

    appendFileSync(log, lines('\tat Pool.take', at(3, 'last')));
    renameSync(log, `${log}.1`);
    kerf.file('a.log', lines(at(4, 'anew'), at(1, 'same')));
    save(kerf, 'a.log.1', 'a.log');
    const all = ['same', 'same', 'failed\n\tat Pool.take', 'last', 'anew', 'same'];
    expect(messages(kerf)).toEqual(all);
    kerf.file('a.log.2.gz', gzipSync(readFileSync(`${log}.1`)));
    save(kerf, 'a.log.2.gz');
    expect(messages(kerf)).toEqual(all);
    expect([search(kerf, 'pool'), search(kerf, 'same')]).toEqual([['3'], ['1', '2', '6']]);
    query(kerf.path('a.db'), "INSERT INTO entries_fts (entries_fts, rank) VALUES ('integrity-check', 1)");
  });

  test("keeps two hosts' equal logs apart, and text as text", () => {
    const kerf = commandLine();
    const message = "'); DROP TABLE entries; --\0 n=1";
    for (const host of ['web1', 'web2']) kerf.file(`${host}/a.log`, lines(at(0, 'x'.repeat(300)), at(1, message)));
    save(kerf, 'web1', 'web2', '-q', 'drop');
    expect(query(kerf.path('a.db'), "SELECT time, level, hex(message), fields ->> 'n' FROM entries")).toEqual(
      Array(2).fill(`2026-03-01T10:00:01.000000Z|info|${Buffer.from(message).toString('hex').toUpperCase()}|1`),
    );
  });

  test('sorts and compares by time, whatever the number of decimals', () => {
    const kerf = commandLine();
    const fractions = ['.7', '.699900', '.699', '', '.000001'];
    kerf.file('a.log', lines(...fractions.map((fraction, n) => `2026-03-01T10:00:00${fraction}Z INFO ${n}`)));
    save(kerf, 'a.log');
    const select = (rest) => query(kerf.path('a.db'), `SELECT message FROM entries ${rest} ORDER BY time`);
    expect(select('')).toEqual(['3', '4', '2', '1', '0']);
    expect(select("WHERE time >= '2026-03-01T10:00:00.699'")).toEqual(['2', '1', '0']);
    expect(select("WHERE strftime('%f', time) = '00.699'")).toContain('2');
  });

  test('holds only UTF-8, which other readers insist on', () => {
    const kerf = commandLine();
    kerf.file('a.log', lines(String.raw`{"time":"2026-03-01T10:00:00Z","msg":"a\ud83d"}`));
    save(kerf, 'a.log');
    expect(query(kerf.path('a.db'), 'SELECT hex(message) FROM entries')).toEqual(['61EFBFBD']);
  });

  test("adds to a database of the user's, and leaves its tables and its journal mode", () => {
    const kerf = commandLine();
    kerf.file('a.log', lines(at(1, 'one')));
    const database = new sqlite.Database(kerf.path('a.db'));
    database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; CREATE TABLE mine AS SELECT 7 AS n');
    database.close();
    save(kerf, 'a.log');
    expect(readFileSync(kerf.path('a.db'))[18]).toBe(2);
    const saved = new sqlite.Database(kerf.path('a.db'));
    saved.exec('PRAGMA locking_mode = EXCLUSIVE');
    expect(saved.all('SELECT n, message FROM mine, entries')).toEqual([{ n: 7, message: 'one' }]);
    saved.close();
  });

  test('refuses what it must not write, and leaves it as it was', () => {
    const kerf = commandLine();
    kerf.file('a.log', lines(at(1, 'one')));
    kerf.file('other.log', lines(at(1, 'other')));
    query(kerf.path('foreign.db'), 'CREATE TABLE entries (n)');
    save(kerf, 'a.log');
    kerf.file('busy.db', readFileSync(kerf.path('a.db')));
    kerf.file('busy.db-wal', '');
    kerf.file('broken.db', readFileSync(kerf.path('a.db')).fill(7, 100));
    for (const [name, cause, ...more] of [
      ['a.log', 'it is the log being read'],
      ['other.log', 'not a SQLite database'],
      ['foreign.db', 'Kerf did not make'],
      ['busy.db', 'another program has it open'],
      ['broken.db', 'malformed'],
      ['a.db', 'not redacted', '--redact'],
    ]) {
      const before = readFileSync(kerf.path(name));
      const { status, stderr } = kerf.run(['slice', 'a.log', '-o', 'sqlite', '--out', name, ...more]);
      expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
      expect(readFileSync(kerf.path(name)).equals(before)).toBe(true);
    }
    expect(readdirSync(kerf.folder).filter((name) => name.includes('.part'))).toEqual([]);
  });
});

test.each(['raw', 'csv', 'sqlite'])('a cancelled %s export leaves the file as it was', async (form) => {
  const box = scratch();
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', manyEntries(100_000)));
  const path = box.path(form === 'raw' ? 'out.gz' : 'out');
  const wishes = { path, form, redact: true };
  expect(await engine.call('saveSlice', { view: await engine.openView(log, 'n=7'), ...wishes })).toMatchObject({
    entries: 1,
    bytes: statSync(path).size,
  });
  const before = readFileSync(path);
  const parts = () => readdirSync(box.folder).filter((name) => name.includes('.part'));
  const work = new AbortController();
  const saving = engine.call('saveSlice', { view: await engine.openView(log), ...wishes }, { signal: work.signal });
  await eventually(() => expect(parts()).not.toEqual([]));
  work.abort();
  await expect(saving).rejects.toMatchObject({ kind: 'cancelled' });
  await eventually(() => expect(parts()).toEqual([]));
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.each([
  [['-o', 'sqlite'], '--out'],
  [['-o', 'sqlite', '--out', 'a.db.gz'], 'without .gz'],
  [['-o', 'sqlite', '--out', 'a.db', '-f'], 'cannot be followed'],
  [['-o', 'csv', '-f'], '-o jsonl'],
  [['-o', 'jsonl', '--bom'], '-o csv'],
])('%j is wrong usage', (args, wayOut) => {
  const kerf = commandLine();
  const { status, stderr } = kerf.run(['slice', kerf.file('a.log', lines(at(1, 'one'))), ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(wayOut)]);
});

describe('--redact', () => {
  test('gives the same placeholders in every output format and run, and the masked log reads as before', () => {
    const kerf = commandLine();
    const line =
      '192.0.2.7 - marta [01/Mar/2026:10:00:00 +0000] "GET /?token=abc123 HTTP/1.1" 200 5 "-" "curl/8.5.0"\r\n';
    kerf.file('192.0.2.7.log', line.repeat(3));
    const [entry] = kerf.entries('192.0.2.7.log', '--redact');
    const { client, user } = entry.fields;
    const raw = kerf.out('slice', '192.0.2.7.log', '--redact');
    expect(raw).toBe(`${entry.raw}\r\n`.repeat(3));
    kerf.file('masked.log', raw);
    expect(kerf.entries('masked.log')[0]).toEqual({ ...entry, source: 'masked.log' });

    kerf.out('slice', '192.0.2.7.log', '--redact', '-o', 'sqlite', '--out', 'a.db');
    const csv = kerf.out('slice', '192.0.2.7.log', '--redact', '-o', 'csv');
    for (const text of [JSON.stringify(entry), csv, readFileSync(kerf.path('a.db'), 'latin1')]) {
      expect(text).not.toMatch(/192\.0|marta|abc123/);
      expect([text.includes(client), text.includes(user)]).toEqual([true, true]);
    }
    const elsewhere = kerf.run(['slice', '192.0.2.7.log', '--redact'], { env: { KERF_HOME: kerf.path('other') } });
    expect(elsewhere.stdout).toMatch(/^ip-/);
    expect(elsewhere.stdout).not.toContain(client);
  });

  test('cuts a long line for masking only where no value is parted from its name', () => {
    const search = { names: new SensitiveNames(), expressions: [], known: null };
    for (const pair of ['Authorization: Bearer hunter2hunter2hunter2 ', 'password="hunter2, hunter2 hunter2" ']) {
      for (let shift = 0; shift < pair.length; shift += 5) {
        const text = `${'x'.repeat(250_000 + shift)} ${pair.repeat(600)}`;
        const pieces = [...piecesToMask([text], search.names)];
        expect([pieces.length, pieces.join('') === text]).toEqual([2, true]);
        expect(pieces.flatMap((piece) => disjoint(findSpans(piece, search)))).toHaveLength(600);
      }
    }
  });

  test('saves all of a huge line, and marks its message as cut in CSV', () => {
    const kerf = commandLine();
    kerf.file('a.log', `${at(1, `${'-'.repeat(1000)} 192.0.2.7 `.repeat(9000))}\n${at(2, 'next')}\n`);
    const [long] = parseLines(kerf.out('slice', 'a.log', '--redact', '-o', 'jsonl'));
    expect(long.raw.match(/ ip-\w{10} /g)).toHaveLength(9000);
    expect(long.message.length).toBeLessThan(300_000);
    const rows = kerf.out('slice', 'a.log', '-o', 'csv').trimEnd().split('\n');
    expect(rows.map((row) => row.endsWith('… [cut by Kerf]'))).toEqual([false, true, false]);
  });

  test('masks all of an entry that is too long for memory', () => {
    const kerf = commandLine();
    kerf.file('a.log', `${at(1, 'dump')}\n${`\t${'-'.repeat(1000)} 192.0.2.7\n`.repeat(9000)}${at(2, 'next')}\n`);
    const [long, next] = parseLines(kerf.out('slice', 'a.log', '--redact', '-o', 'jsonl'));
    expect([long.cut, long.raw.match(/ ip-\w{10}/g).length, next.message]).toEqual([true, 9000, 'next']);
  });
});
