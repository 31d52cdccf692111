// Loading a log into PostgreSQL, beside psql's \copy of the same rows into a table with the same indexes.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { POSTGRES_BIN, startPostgres } from '../support/postgres.js';
import { logOf } from './logs.mjs';
import { freshHome, kerf, megabytes, peakMegabytes, race, run, under, warm, within } from './measure.mjs';

const ENTRIES = Number(process.env.KERF_BENCH_ENTRIES ?? 1_000_000);
/** More than an entry of the generated log takes on average. */
const ENTRY_BYTES = 200;

export async function postgresFigures() {
  assert.ok(POSTGRES_BIN, 'The benchmark needs PostgreSQL. On Debian: sudo apt install postgresql');
  const log = warm(logOf('app', Math.ceil((ENTRIES * ENTRY_BYTES) / 1e6)));
  const rows = join(freshHome(), 'rows.tsv');
  const server = await startPostgres();
  try {
    const load = kerf('slice', log.path, '--head', String(ENTRIES), '--to', server.url);
    const peak = peakMegabytes(load);
    server.sql(`\\copy entries TO '${rows}'`);
    const intoEmptyTable = (command) => () => {
      server.sql('TRUNCATE entries');
      server.sql('CHECKPOINT');
      return { seconds: run(command).seconds, stdout: server.sql('SELECT count(*) FROM entries') };
    };
    const loads = [load, [...server.psql, '-c', `\\copy entries FROM '${rows}'`]].map(intoEmptyTable);
    const [ours, theirs] = race(loads, (...counts) => assert.deepEqual(counts.map(Number), [ENTRIES, ENTRIES]), [3, 3]);
    return [
      within(`Load ${ENTRIES.toLocaleString('en')} entries into PostgreSQL`, ours, "psql's `\\copy`", theirs, 2),
      under('Peak memory loading them', peak, 250, megabytes),
    ];
  } finally {
    await server.stop();
  }
}
