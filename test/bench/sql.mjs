// A GROUP BY with a percentile, beside DuckDB's own reader of JSON and beside lnav.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { logOf } from './logs.mjs';
import { faster, kerf, megabytes, peakMegabytes, race, under, warm, within } from './measure.mjs';

const SIZE = Number(process.env.KERF_BENCH_MEGABYTES ?? 500);

const DUCKDB = `
  const { DuckDBConnection } = require(${JSON.stringify(createRequire(import.meta.url).resolve('@duckdb/node-api'))});
  DuckDBConnection.create()
    .then((connection) => connection.runAndReadAll(process.argv[1]))
    .then((result) => console.log(JSON.stringify(result.getRowObjectsJson())));`;

const rowsOf = (output) => JSON.parse(output).map((row) => Object.values(row).map(String));

export function sqlFigures() {
  const [wide, access] = ['wide', 'access'].map((kind) => warm(logOf(kind, SIZE)));
  const byTeam = (table) => `SELECT team, count(*), quantile_cont(took, 0.95) FROM ${table} GROUP BY 1 ORDER BY 1`;
  const onJson = kerf('sql', byTeam('log'), wide.path, '--json');
  const duckdb = [process.execPath, '-e', DUCKDB, byTeam(`read_json('${wide.path}')`)];
  const jsonTimes = race([onJson, duckdb], (ours, theirs) => assert.deepEqual(rowsOf(ours), rowsOf(theirs)));

  const byStatus = 'SELECT status, count(*), median(bytes) FROM log GROUP BY 1 ORDER BY 1';
  const onAccess = kerf('sql', byStatus, access.path, '--json');
  const inLnav = ';SELECT sc_status, count(*), median(sc_bytes) FROM access_log GROUP BY 1 ORDER BY 1';
  const lnav = ['lnav', '-n', '-c', inLnav, '-c', ':write-json-to -', access.path];
  const countsOf = (output) => rowsOf(output).map((row) => row.slice(0, 2));
  const accessTimes = race(
    [onAccess, lnav],
    (ours, theirs) => assert.deepEqual(countsOf(ours), countsOf(theirs)),
    [5, 1],
  );

  const work = `GROUP BY with a percentile in ${SIZE} MB`;
  return [
    within(`${work} of wide JSON`, jsonTimes[0], "DuckDB's `read_json`", jsonTimes[1], 1.5),
    faster(`${work} of an access log`, accessTimes[0], 'lnav', accessTimes[1], 5),
    under('Peak memory of those', Math.max(peakMegabytes(onJson), peakMegabytes(onAccess)), 400, megabytes),
  ];
}
