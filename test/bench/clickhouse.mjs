// A table in two shards, read as the window reads it, beside the same SQL written by hand.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { startClickHouse } from '../support/clickhouse.js';
import { FOLDER } from './logs.mjs';
import { environmentOf, freshHome, KERF, kerf, median, megabytes, run, under, usageOf, within } from './measure.mjs';

const ROWS = Number(process.env.KERF_BENCH_ROWS ?? 50_000_000);
const START = Date.UTC(2026, 2, 1) * 1000;
const DAY = 86_400e6;
const RUNS = 5;

/** The rows of one shard, spread over a day and made by the server itself. */
const fill = (shard) => `
  INSERT INTO logs (micros, time, timed, level, source, offset, id, message, raw, field_names, field_values, field_is_json, kerf_version)
  SELECT toInt64(${START} + (2 * number + ${shard}) * ${Math.floor(DAY / ROWS)}) AS at, toDateTime(intDiv(at, 1000000)) AS second, 1,
    CAST(if(number % 100 = 0, 6, 3) AS Int8), 'web${shard}.log', number * 100, intHash64(number),
    concat(if(number % 1000 = 0, 'pool exhausted', 'handled'), ' /api/orders/', toString(intHash32(number) % 100000)) AS text,
    concat(toString(second), ' ', text, ' took=', toString(number % 2000)), ['took'], [toString(number % 2000)], [1], 1
  FROM numbers(${ROWS / 2})`;

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

/** The median seconds of Kerf and of the SQL, run in turns. Each is given the number of the run. */
async function race(ours, theirs) {
  const runs = [];
  for (let round = 0; round < RUNS; round++) {
    runs.push([await timed(() => ours(round)), await timed(() => theirs(round))]);
    assert.equal(runs[round][0].result, runs[round][1].result);
  }
  return [0, 1].map((side) => median(runs.map((pair) => pair[side].seconds)));
}

/** `kerf serve`, with a function that calls a method as the window does. */
async function startServer() {
  const env = environmentOf(freshHome());
  const child = spawn(process.execPath, [KERF, 'serve', '--port', '0'], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const [url] = await once(createInterface(child.stdout), 'line');
  const socket = new WebSocket(`${url.replace('http', 'ws')}api/socket`);
  await once(socket, 'open');
  const waiting = [];
  socket.on('message', (text) => {
    const { kind, id, result, error } = JSON.parse(text);
    if (kind === 'result') waiting[id].resolve(result);
    else if (kind === 'error') waiting[id].reject(new Error(error.message));
  });
  const call = (method, params) =>
    new Promise((resolve, reject) => {
      socket.send(JSON.stringify({ kind: 'call', id: waiting.push({ resolve, reject }) - 1, method, params }));
    });
  function stop() {
    socket.terminate();
    child.kill();
  }
  return { pid: child.pid, call, stop };
}

async function figures({ shards, distribute }) {
  const oneEntry = join(freshHome(), 'one.log');
  writeFileSync(oneEntry, '2026-03-01T00:00:00Z INFO made the table\n');
  for (const [index, { address, sql }] of shards.entries()) {
    run(kerf('slice', oneEntry, '--to', address('logs')));
    await sql(fill(index));
    await sql('OPTIMIZE TABLE logs');
  }
  const address = await distribute('logs');
  const { sql } = shards[0];
  const server = await startServer();
  try {
    const { call } = server;
    const { id: log } = await call('openLog', { paths: [address] });
    const { id: view } = await call('openView', { log, query: '', range: null });
    await call('countLevels', { view });

    const timeOf = (round) => START + ((round + 1) * DAY) / (RUNS + 1);
    const page = await race(
      async (round) => {
        const { cursor } = await call('locate', { view, target: { kind: 'time', time: timeOf(round) } });
        return (await call('readRows', { view, from: cursor, direction: 'forward', count: 200 })).rows.at(-1).time;
      },
      async (round) => {
        const minutes = `micros >= ${timeOf(round)} AND micros < ${timeOf(round) + 600e6}`;
        const text = await sql(`SELECT * FROM all_logs WHERE ${minutes} ORDER BY micros LIMIT 200 FORMAT JSONEachRow`);
        return Number(
          text
            .split('\n')
            .map((line) => JSON.parse(line))
            .at(-1).micros,
        );
      },
    );
    const count = await race(
      () => call('countMatches', { log, query: '"POOL exhausted"', range: null }),
      async () =>
        Number(await sql("SELECT count() FROM all_logs WHERE positionCaseInsensitive(raw, 'pool exhausted') > 0")),
    );
    const sum = (numbers) => numbers.reduce((total, each) => total + Number(each), 0);
    // Another zone each time, or the window's timeline would come from its cache.
    const timeline = await race(
      async (round) =>
        sum(
          (await call('countTimeline', { view, span: null, mostBuckets: 300, zoneOffset: round * 1e6 })).levels.flat(),
        ),
      async () => {
        const text = await sql(
          'SELECT count(), intDiv(micros, 300000000) AS bucket, level FROM all_logs GROUP BY bucket, level',
        );
        return sum(text.split('\n').map((line) => line.split('\t')[0]));
      },
    );
    const rows = `${ROWS / 1e6} million rows in two ClickHouse shards`;
    return [
      ...Object.entries({ 'A page': page, 'A count of text': count, 'The timeline': timeline }).map(([work, times]) =>
        within(`${work} in ${rows}`, times[0], 'SQL by hand', times[1], 2),
      ),
      under('Memory after those', usageOf(server.pid).megabytes, 200, megabytes),
    ];
  } finally {
    server.stop();
  }
}

export async function clickHouseFigures() {
  mkdirSync(FOLDER, { recursive: true });
  const cluster = await startClickHouse(2, FOLDER);
  return figures(cluster).finally(cluster.stop);
}
