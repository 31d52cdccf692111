import { once } from 'node:events';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { SliceExport } from '../../../../electron/engine/api/export/slice-export.ts';
import { openLog } from '../../../../electron/engine/api/library/open-log.ts';
import { OpenedLog } from '../../../../electron/engine/api/log/opened-log.ts';
import { hasClickHouse, isChdb, READER_PASSWORD, startClickHouse } from '../../../support/clickhouse.js';
import { commandLine } from '../../../support/command.js';
import { connectEngine, eventually } from '../../../support/engine.js';
import { randomLog, randomOf, randomQuery, singleTerms } from '../../../support/random-queries.js';

const at = (second, text) => `2026-03-01T10:00:${String(second).padStart(2, '0')}.000Z INFO ${text}\n`;

/** `kerf slice` in this process. */
async function slice(paths, options) {
  const pieces = [];
  const controller = new AbortController();
  const ignore = () => {};
  const stream = { descriptor: 1, write: async (bytes) => void pieces.push(Buffer.from(bytes)) };
  const call = {
    signal: controller.signal,
    stream,
    onWarning: ignore,
    onProgress: ignore,
    onSaved: ignore,
    onSent: ignore,
  };
  const prepared = await SliceExport.prepare({ output: 'raw', ...options }, call);
  const log = await OpenedLog.open(paths, options, { ...prepared.openSettings(paths), takesTables: true }, call);
  await log.useOnce(() => prepared.run(log), ignore).finally(() => controller.abort());
  return Buffer.concat(pieces).toString();
}

async function opened(sources, options) {
  const log = await openLog(sources, { tz: 'UTC', ...options });
  onTestFinished(() => log.close());
  return log;
}

async function entriesOf(log, options) {
  const entries = [];
  for await (const entry of log.entries(options)) entries.push(entry);
  return entries;
}

/** Sums depend on the order in which they are added up. */
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'number' ? Number(each.toPrecision(10)) : each)));

describe.skipIf(!hasClickHouse)('ClickHouse (needs clickhouse-server)', { timeout: 240_000 }, () => {
  let cluster, server, folder, files, address;
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const load = (path, table, shard = server) => slice([path], { to: [shard.address(table)] });

  beforeAll(async () => {
    cluster = await startClickHouse();
    [server] = cluster.shards;
    folder = mkdtempSync(join(tmpdir(), 'kerf-tables-'));
    files = [write('a.log', randomLog(randomOf(1), 'json', 300)), write('b.log', randomLog(randomOf(2), 'text', 300))];
    await load(files[0], 'logs');
    await load(files[1], 'logs', cluster.shards.at(-1));
    address = await cluster.distribute('logs');
  }, 120_000);

  afterAll(async () => {
    await cluster?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  test('random queries have the same answers as in the files', async () => {
    const [local, table] = [await opened(files), await opened(address)];
    const random = randomOf(18);
    for (const query of singleTerms())
      expect.soft(await table.count({ query }), query).toBe(await local.count({ query }));
    for (let round = 0; round < 20; round++) {
      const ends = random.pick([{ head: 7 }, { tail: 7 }, { since: '10:01', until: '10:02' }, { last: '30s' }]);
      const options = { query: randomQuery(random), ...ends };
      expect.soft(await entriesOf(table, options), options.query).toEqual(await entriesOf(local, options));
    }
  });

  test('statistics, sorts and analyses are those of the files', async () => {
    const [local, table] = [await opened(files), await opened(address)];
    const requests = [
      ['stats', { by: 'service', of: 'took', query: '-/2MB/' }],
      ['stats', { by: 'duration_ms', query: 'ß OR red' }],
      ['stats', { by: 'level', top: 2 }],
      ['stats', { by: 'source' }],
      ['stats', { every: '1m', query: 'level>=warn' }],
      ['stats', { every: '2m', by: 'service', top: 2, of: 'duration_ms' }],
      ['patterns', { query: 'pool' }],
      ['changes', { last: '1m' }],
      ['count', { query: 'level=fatal', context: 1 }],
    ];
    for (const [method, options] of requests)
      expect
        .soft(rounded(await table[method](options)), JSON.stringify(options))
        .toEqual(rounded(await local[method](options)));
    for (const sort of ['took', 'status', 'level', 'time']) {
      for (const end of [{ head: 150, desc: true, query: '/(o)\\1/ OR timeout' }, { tail: 250 }])
        expect.soft(await entriesOf(table, { sort, ...end }), sort).toEqual(await entriesOf(local, { sort, ...end }));
    }
    const { entries, lines, bytes, levels, first, last } = await local.info();
    expect(await table.info()).toMatchObject({ format: 'clickhouse', entries, lines, bytes, levels, first, last });
    await table.count({ query: 'sevrice=auth' });
    expect(table.warnings.at(-1).message).toBe('No entry has the field sevrice. Did you mean service?');
  });

  test('every output, extraction, and a merge with a file', async () => {
    for (const options of [
      {},
      { output: 'csv' },
      { output: 'jsonl', query: 'n>=610', extract: ['shard (?<n>\\d+)'] },
      { withSource: true },
    ])
      expect.soft(await slice([address], options)).toBe(await slice(files, options));
    const extra = write('0.log', at(1, 'pool here') + at(59, 'pool there'));
    expect(await slice([extra, address], { query: 'pool' })).toBe(await slice([extra, ...files], { query: 'pool' }));
    expect(await slice([extra, address], { count: true })).toBe('602\n');
    const out = join(folder, 'slice.db');
    await slice([address], { output: 'sqlite', out, query: 'level=info' });
    await slice([address], { output: 'sqlite', out });
    expect(readFileSync(out).subarray(0, 6).toString()).toBe('SQLite');
  });

  test('SQL sees the source of each row', () => {
    const rows = commandLine().out(
      'sql',
      'SELECT source, count(time) AS n FROM log GROUP BY 1 ORDER BY 1',
      address,
      '--json',
    );
    expect(JSON.parse(rows)).toEqual([
      { source: 'a.log', n: 300 },
      { source: 'b.log', n: 300 },
    ]);
  });

  test('a load adds only what the table lacks, and equal lines stay apart', async () => {
    const path = write('grows.log', `before any time\n${at(0, 'same').repeat(3)}${at(1, 'failed')}`);
    await load(path, 'grows');
    await load(path, 'grows');
    appendFileSync(path, `\tat A.b(A.java:1)\n${at(2, 'new')}`);
    await load(path, 'grows');
    await load(path, 'grows');
    const table = server.address('grows');
    expect(await slice([table], {})).toBe(readFileSync(path, 'utf8'));
    expect(await slice([table], { until: '2026-03-01T10:00:01Z', count: true })).toBe('3\n');
  });

  test('a table of version 1 is read, and takes more entries', async () => {
    const statements = readFileSync(new URL('../../../stored/clickhouse-1/table.sql', import.meta.url), 'utf8');
    for (const statement of statements.trim().split('\n')) await server.sql(statement);
    await load(write('more.log', at(1, 'added')), 'stored');
    expect(await entriesOf(await opened(server.address('stored')))).toMatchObject([
      { time: '2026-03-01T10:00:00.250Z', level: 'error', fields: { user: 'ann', took: 5 }, offset: 1042 },
      { message: 'added' },
    ]);
  });

  test('a follow gives each row once, and says when one is too late', async () => {
    await load(write('f1.log', at(10, 'one') + at(11, 'two')), 'live');
    const log = await opened(server.address('live'));
    const entries = log.entries({ follow: true, tail: 1, query: '-skip' });
    const next = async () => (await entries.next()).value.message;
    expect(await next()).toBe('two');
    await load(write('f2.log', at(12, 'skip') + at(20, 'four')), 'live');
    expect(await next()).toBe('four');
    await load(write('f3.log', `2026-03-01T09:00:00.000Z INFO old\n${at(15, 'three')}`), 'live');
    expect(await next()).toBe('three');
    await eventually(() => expect(log.warnings.map(({ code }) => code)).toContain('rows-late'));
    await entries.return();
  });

  test("another program's table opens once its columns are named, with identical rows apart", async () => {
    await server.sql(
      'CREATE TABLE other (at UInt64, text String, severity String, code Nullable(Int32)) ENGINE = MergeTree ORDER BY at',
    );
    const rows = "(1772359200000, 'twin', 'WARNING', 5), ".repeat(5);
    await server.sql(`INSERT INTO other VALUES ${rows} (1772359201500, 'last', 'odd', NULL)`);
    await expect(openLog(server.address('other'))).rejects.toThrow(/has no evident time.*\?time=COLUMN.*at, text/);
    const named = `${server.address('other')}?time=at&message=text`;
    const log = await opened(named);
    expect((await entriesOf(log, { tail: 2 })).map(({ raw }) => raw)).toEqual([
      '2026-03-01T10:00:00.000Z WARN twin code=5',
      '2026-03-01T10:00:01.500Z last severity=odd',
    ]);
    for (const [query, count] of Object.entries({
      'level=warn code>4': 5,
      ODD: 1,
      '-code:*': 1,
      'none=1': 0,
      'message~/^l/': 1,
    }))
      expect.soft(await log.count({ query }), query).toBe(count);
    expect(await log.stats({ by: 'code' })).toEqual([{ value: 5, count: 5 }]);
    const engine = connectEngine();
    const view = await engine.openView(await engine.openLog(named));
    const forward = await engine.allRows(view, { count: 2 });
    expect(new Set(forward.map(({ sortKey }) => sortKey)).size).toBe(6);
    const { cursor } = await engine.call('locate', { view, target: { kind: 'end' } });
    expect(await engine.allRows(view, { from: cursor, direction: 'backward', count: 2 })).toEqual(forward);
    expect(await engine.call('countEntries', { view, from: [forward[1].endSortKey] })).toBe(4);
    await expect(load(files[0], 'other')).rejects.toThrow('other columns than those Kerf writes');
  });

  test.runIf(isChdb)("OpenTelemetry's otel_logs needs no names", async () => {
    const map = 'Map(LowCardinality(String), String)';
    await server.sql(`CREATE TABLE otel_logs (Timestamp DateTime64(9), TimestampTime DateTime DEFAULT toDateTime(Timestamp),
      TraceId String, SeverityText LowCardinality(String), SeverityNumber UInt8, ServiceName LowCardinality(String), Body String,
      ResourceAttributes ${map}, LogAttributes ${map}) ENGINE = MergeTree ORDER BY (ServiceName, TimestampTime, Timestamp)`);
    await server.sql(`INSERT INTO otel_logs (* EXCEPT TimestampTime) VALUES
      (fromUnixTimestamp64Nano(1772359200000001900), '', '', 17, 'shop', 'second', {'host.name': 'web1'}, {'http.status': '500'}),
      (fromUnixTimestamp64Nano(1772359200000001100), 'ab12', 'Info', 9, 'auth', 'first', {'host.name': 'web2'}, {})`);
    const log = await opened(server.address('otel_logs'));
    expect(await entriesOf(log, { since: '10:00' })).toMatchObject([
      { time: '2026-03-01T10:00:00.000001Z', level: 'info', message: 'first', fields: { TraceId: 'ab12' } },
      { level: 'error', message: 'second', fields: { ServiceName: 'shop', 'host.name': 'web1', 'http.status': 500 } },
    ]);
    for (const query of ['http.status>=500', 'level=error', 'WEB2', 'ServiceName=auth', 'TraceId:*', '/^sec/'])
      expect.soft(await log.count({ query }), query).toBe(1);
    expect(await log.stats({ by: 'host.name', of: 'http.status' })).toMatchObject([
      { value: 'web1', max: 500 },
      { max: null },
    ]);
    expect(await entriesOf(log, { sort: 'SeverityNumber', desc: true, head: 1 })).toMatchObject([
      { message: 'second' },
    ]);
  });

  test("the window's methods answer as for the files", async () => {
    const engine = connectEngine();
    async function answersOf(...paths) {
      const log = await engine.openLog(...paths);
      await engine.indexed(log);
      const query = 'timeout OR ß OR took>1s';
      const view = await engine.openView(log, query);
      const ask = (method, params) => engine.call(method, { view, ...params });
      const textOf = ({ time, message, fields, marks, highlight }) => ({ time, message, fields, marks, highlight });
      const { matches } = await engine.scanned(view);
      const { cursor } = await ask('locate', { target: { kind: 'time', time: Date.UTC(2026, 2, 1, 10, 2) * 1000 } });
      const rules = [{ query: 'level>=error', colour: 'teal' }];
      const page = await ask('readRows', { from: cursor, direction: 'backward', count: 9, rules });
      const found = await ask('findEntry', { query: 'pool', from: cursor, direction: 'forward' });
      const timeline = await ask('countTimeline', { span: null, mostBuckets: 20, zoneOffset: 0 });
      const { from, step, count } = timeline;
      const { series } = await ask('countSeries', { grid: { from, step, count }, of: 'duration_ms' });
      const sorted = await ask('readSorted', {
        sort: { field: 'took', descending: true },
        from: 5,
        count: 20,
        snapshot: 0,
      });
      return rounded({
        matches,
        rows: (await engine.allRows(view, { count: 70 })).map(textOf),
        page: page.rows.map(textOf),
        below: await ask('countEntries', { from: page.end }),
        found: (await engine.call('readEntry', { log, position: found.position })).raw,
        timeline,
        series: series.map(({ buckets }) => buckets.map((bucket) => bucket && [bucket.count, bucket.sum, bucket.max])),
        sorted: { ...sorted, rows: sorted.rows.map(textOf) },
        levels: await ask('countLevels'),
        fields: await ask('countFields', { fields: ['service', 'duration_ms'] }),
        copied: await ask('copyText', { run: { from: page.start, until: page.end } }),
        patterns: (await engine.call('listPatterns', { log, query, range: null, order: 'most', limit: 5 })).entries,
      });
    }
    expect(await answersOf(address)).toEqual(await answersOf(...files));
    const merged = await engine.openLog(write('m.log', at(1, 'local')), address);
    expect((await engine.indexed(merged)).entries).toBe(601);
  });

  test('a server that is down or silent, and a missing table, are named, and other sources go on', async () => {
    const silent = createServer(() => {}).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    const elsewhere = `clickhouse://127.0.0.1:${silent.address().port}/default.logs`;
    await expect(openLog(`${elsewhere}?timeout=50ms`)).rejects.toThrow(
      `${elsewhere}: the server did not answer in time`,
    );
    silent.close();
    const log = await opened([elsewhere, server.address('absent'), files[0]], { partial: true });
    expect(await log.count()).toBe(300);
    expect(log.warnings.map(({ message }) => message).join()).toMatch(
      /connection was refused.*no table default.absent/,
    );
  });

  test.skipIf(isChdb)('a password comes from the environment, and is in no message', () => {
    const box = commandLine();
    const reader = server.address('logs').replace('//', '//reader@');
    const count = (source, password) =>
      box.run(['slice', source, '--count'], { env: { CLICKHOUSE_PASSWORD: password } });
    expect(count(reader, READER_PASSWORD).stdout).toBe('300\n');
    const [wrong, typed] = [count(reader, 'not-the-one'), count(reader.replace('@', ':not-the-one@'), '')];
    expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining('refused the user reader') });
    expect(typed).toMatchObject({ status: 2, stderr: expect.stringContaining('Set CLICKHOUSE_PASSWORD') });
    expect(wrong.stderr + typed.stderr).not.toContain('not-the-one');
  });
});
