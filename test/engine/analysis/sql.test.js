import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBConnection } from '@duckdb/node-api';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { connectEngine } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const timeOf = (number) => new Date(Date.UTC(2026, 2, 1) + number * 1000).toISOString();
const records = (count, fieldsOf) =>
  lines(...Array.from({ length: count }, (_, n) => JSON.stringify({ time: timeOf(n), msg: `m${n}`, ...fieldsOf(n) })));

async function open(content, options) {
  const log = await openLog(scratch().file('a.log', content), { tz: 'UTC', ...options });
  onTestFinished(() => log.close());
  return log;
}

const typesOf = async (log) =>
  Object.fromEntries((await log.sql('DESCRIBE log')).slice(5).map((row) => [row.column_name, row.column_type]));

describe('the table', () => {
  test('has a type for each field that loses nothing', async () => {
    const log = await open(
      lines(
        '2026-03-01 10:00:00.000001 INFO a n=1 f=1 id=9007199254740993 huge=1 mixed=7 took=0.250 version=1.9',
        '2026-03-01 10:00:01.250000 WARN é n=-2 f=0.5 id=5 huge=-123456789012345678901234567890 mixed=007 took=0.251 version=1.10',
      ),
    );
    expect(await typesOf(log)).toEqual({
      n: 'BIGINT',
      f: 'DOUBLE',
      id: 'BIGINT',
      huge: 'DECIMAL(38,0)',
      mixed: 'VARCHAR',
      took: 'DOUBLE',
      version: 'VARCHAR',
    });
    expect(
      (await log.sql('SELECT time, n, f, id - 1 AS id, huge, mixed, took, version FROM log')).map(Object.values),
    ).toEqual([
      ['2026-03-01T10:00:00.000001Z', 1, 1, '9007199254740992', 1, '7', 0.25, '1.9'],
      ['2026-03-01T10:00:01.250Z', -2, 0.5, 4, '-123456789012345678901234567890', '007', 0.251, '1.10'],
    ]);
    expect(log.warnings.map(({ code, data }) => [code, data.field])).toContainEqual(['column-mixed', 'mixed']);
    expect(await log.sql(`SELECT level FROM log WHERE time > '2026-03-01T12:00:01+02:00'`)).toEqual([
      { level: 'warn' },
    ]);
  });

  test('follows an odd value and a new field that the sample misses', async () => {
    const odd = 11_111;
    const log = await open(records(15_000, (n) => (n === odd ? { v: 'n/a', f: 0.5, late: true } : { v: n, f: n })));
    const passes = [];
    const onProgress = ({ stage, doneBytes }) => doneBytes === 0 && passes.push(stage);
    expect(await log.sql('SELECT count(v) AS n FROM log', { onProgress })).toEqual([{ n: 15_000 }]);
    expect(passes).toEqual(['querying', 'typing', 'querying']);
    expect(await log.sql('SELECT v, typeof(f) AS f FROM log LIMIT 1')).toEqual([{ v: '0', f: 'DOUBLE' }]);
    expect(await log.sql('SELECT upper(v) AS v, f FROM log WHERE late')).toEqual([{ v: 'N/A', f: 0.5 }]);
    expect(await log.sql('SELECT * FROM log LIMIT 1')).toMatchObject([{ v: '0', late: null }]);
    // Only the selected entries decide, and a field of the others is null.
    passes.length = 0;
    expect(await log.sql('SELECT sum(v) AS v FROM log', { until: timeOf(4), onProgress })).toEqual([{ v: 6 }]);
    expect(passes).toEqual(['querying']);
    expect(await log.sql('SELECT sum(v) AS v FROM log', { query: 'v>99999' })).toEqual([{ v: null }]);
    expect(await log.sql('SELECT count(*) AS n FROM log a JOIN log b USING (f)')).toEqual([{ n: 15_000 }]);
  });

  test('keeps apart names that SQL would confuse', async () => {
    const log = await open(
      records(1, () => ({ Host: 'A', host: 'a', source: 's', RAW: 'r', '': 'e', 'a"; b': 1, http: { ok: true } })),
    );
    const [{ time: _time, level: _level, raw: _raw, ...row }] = await log.sql('FROM log');
    expect(row).toEqual({
      source: expect.stringMatching(/a\.log$/),
      message: 'm0',
      Host_2: 'A',
      host: 'a',
      'fields.source': 's',
      'fields.RAW': 'r',
      'fields.': 'e',
      'a"; b': 1,
      'http.ok': true,
    });
    await log.sql('SELECT "Host" FROM log');
    expect(log.warnings).toContainEqual(expect.objectContaining({ data: { field: 'Host', column: 'Host_2' } }));
    await expect(log.sql('SELECT http.ok FROM log')).rejects.toThrow('double quotes: "http.ok"');
  });

  test('puts the fields beyond its limit in one column, unless they are named', async () => {
    const log = await open(records(600, (n) => ({ [`k${n}`]: n })));
    expect(await log.sql('FROM log ORDER BY time DESC LIMIT 1')).toMatchObject([{ 'other fields': '{"k599":599}' }]);
    expect(await log.sql('SELECT max(k599) AS k FROM log')).toEqual([{ k: 599 }]);
  });

  const CHECKED = /^(access|syslog|json|logfmt|pino|ecs|docker|cri|iso|haproxy|serilog)$/;
  const formats = BUILT_IN_FORMATS.filter(({ name, samples }) => CHECKED.test(name) && samples?.length);
  test('has what jsonl has, whichever way a column is read', async () => {
    expect(formats.length).toBeGreaterThan(5);
    for (const { name, samples } of formats) {
      const log = await open(lines(...samples.map(({ text }) => text)).repeat(Math.ceil(220 / samples.length)), {
        format: name,
        year: 2026,
      });
      const entries = [];
      for await (const entry of log.entries()) entries.push(entry);
      const fields = Object.keys(await typesOf(log)).filter((field) => entries.some((entry) => field in entry.fields));
      const textOf = (value) =>
        value === null || value === undefined ? null : String(/^\d+\.\d+$/.test(value) ? Number(value) : value);
      for (const names of [
        ['message', 'raw'],
        ['time', 'level', ...fields.slice(0, 1)],
        fields.slice(0, 6),
        fields.slice(-6),
      ]) {
        if (names.length === 0) continue;
        const rows = await log.sql(`SELECT ${names.map((each) => `"${each}"`)} FROM log`);
        const valuesOf = (entry) => names.map((each) => textOf((fields.includes(each) ? entry.fields : entry)[each]));
        expect(
          rows.map((row) => Object.values(row).map(textOf)),
          name,
        ).toEqual(entries.map(valuesOf));
      }
    }
  });
});

describe('a query', () => {
  test('that is wrong fails with its position, also late in its rows', async () => {
    const log = await open(records(3, (n) => ({ n })));
    for (const [sql, mark] of [
      [`SELECT 'é😀', nope FROM log`, 'nope'],
      [`SELECT 'é😀',\n FROM FROM log`, 'FROM log'],
      [`SELECT 'é😀', CAST(message AS INT) FROM log`, 'CAST'],
    ])
      await expect(log.sql(sql)).rejects.toMatchObject({ kind: 'usage', column: sql.indexOf(mark) + 1 });
    await expect(log.sql(`SELECT if(range = 500000, error('late'), 1) FROM range(600000)`)).rejects.toThrow('late');
  });

  test('reads nothing but the log, and writes nothing', async () => {
    const box = scratch();
    const other = box.file('other.csv', 'private\n1\n');
    const made = join(box.folder, 'made');
    const log = await open(records(3, (n) => ({ kind: n % 2 ? 'odd' : 'even' })));
    for (const sql of [
      `FROM '${other}'`,
      `FROM read_text('${other}')`,
      `FROM glob('${box.folder}/*')`,
      `COPY log TO '${made}'`,
      `EXPLAIN ANALYZE COPY log TO '${made}'`,
      `ATTACH '${made}'`,
      'SET enable_external_access = true',
      'SELECT 1; SELECT 2',
      `PIVOT log ON kind; COPY log TO '${made}'`,
      '',
    ])
      await expect(log.sql(sql), sql).rejects.toMatchObject({ kind: 'usage' });
    expect(existsSync(made)).toBe(false);
    expect(await log.sql('PIVOT (SELECT kind FROM log) ON kind USING count(*);')).toEqual([{ even: 2, odd: 1 }]);
    expect(await log.sql('SELECT 1.50 AS a, [now() > min(time)] AS b FROM log; -- end')).toEqual([
      { a: 1.5, b: [expect.any(Boolean)] },
    ]);
  });

  test('can be cancelled, spills or stops at its memory limit, and leaves no files', async () => {
    const { folder } = scratch();
    const log = await open(records(3, () => ({})));
    vi.stubEnv('KERF_SPOOL_DIR', folder);
    const controller = new AbortController();
    const onProgress = ({ doneBytes }) => doneBytes > 0 && controller.abort();
    const endless = 'SELECT sum(range * length(message)) FROM range(1_000_000_000_000), log';
    await expect(log.sql(endless, { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    });

    vi.stubEnv('KERF_SQL_MEMORY', '64MB');
    const distinct = `SELECT count(DISTINCT range || repeat('x', 200)) AS n FROM range(400000)`;
    expect(await log.sql(distinct)).toEqual([{ n: 400_000 }]);
    await expect(log.sql('SELECT list(range) FROM range(20000000)')).rejects.toThrow(
      /more than 64.* MB.*KERF_SQL_MEMORY/,
    );
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("the window's results lead to entries, come in pages and are saved, as is a slice in Parquet", async () => {
  const box = scratch();
  const texts = [records(300, (n) => ({ n, mail: '=ann@example.com' })), records(2, (n) => ({ n: 1000 + n }))];
  const engine = connectEngine();
  const { id: log } = await engine.call('openLog', { paths: texts.map((text, at) => box.file(`${at}.log`, text)) });
  const { id: view } = await engine.call('openView', { log, query: 'n>=1', range: null });
  async function firstRow(sql) {
    const { result, columns } = await engine.call('runSql', { view, sql });
    const [row] = await engine.call('readSqlRows', { result, from: 0, count: 1 });
    await engine.call('closeSqlResult', { result });
    expect(row.values).toHaveLength(columns.length);
    return row;
  }
  const position = { source: 1, offset: texts[1].indexOf('\n') + 1 };
  expect(await firstRow(`SELECT 'é', n FROM log l ORDER BY 2 DESC`)).toEqual({ values: ['é', 1001], position });
  expect(await firstRow('FROM log WHERE n > 1000')).toMatchObject({ position, values: { 5: 1001 } });
  for (const sql of ['SELECT max(n) FROM log', 'SELECT DISTINCT mail FROM log', 'SELECT n FROM log GROUP BY ALL'])
    expect(await firstRow(sql)).not.toHaveProperty('position');

  const { result, rowCount } = await engine.call('runSql', { view, sql: 'SELECT n, mail FROM log ORDER BY n DESC' });
  expect(rowCount).toBe(301);
  expect(await engine.call('readSqlRows', { result, from: 300, count: 100 })).toMatchObject([{ values: { 0: 1 } }]);
  const pathOf = (name) => join(box.folder, name);
  for (const format of ['csv', 'parquet']) await engine.call('saveSqlResult', { result, path: pathOf(format), format });
  expect(readFileSync(pathOf('csv'), 'utf8')).toMatch(/^\ufeffn,mail\n1001,\n1000,\n299,'=ann@example.com\n/);
  await engine.call('saveSlice', { view, path: pathOf('slice'), form: 'parquet', redact: true });

  const duckdb = await DuckDBConnection.create();
  const read = async (sql) => (await duckdb.runAndReadAll(sql)).getRowObjectsJS();
  expect(await read(`FROM read_parquet('${pathOf('parquet')}') LIMIT 1`)).toEqual([{ n: 1001n, mail: null }]);
  const slice = await read(`FROM read_parquet('${pathOf('slice')}')`);
  duckdb.closeSync();
  expect(slice).toHaveLength(301);
  expect(slice[2]).toMatchObject({ time: new Date(timeOf(1)), message: 'm1', n: 1001n });
  expect(slice.map(({ raw, mail }) => raw + mail).join()).not.toContain('ann@');
});
