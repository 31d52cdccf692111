// `npm run bench [-- NAME…]`: prints a table of Kerf beside its peers. It needs Linux, ripgrep, lnav, jq, rsyslog, GNU
// time and about 35 GB in the temporary folder (or in KERF_BENCH_DIR), where its logs stay for the next run.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { setUp } from '../../build/set-up.mjs';
import { megabytes, under, within } from './measure.mjs';

const PEERS = { rg: 'ripgrep', lnav: 'lnav', jq: 'jq', time: 'time' };

async function syslogFigures() {
  const { messages, kerf, rsyslog } = await (await import('./syslog.mjs')).benchSyslog();
  if (!rsyslog) stop('The benchmark needs rsyslog. On Debian: sudo apt install rsyslog');
  assert.deepEqual([kerf.lost, kerf.entries, rsyslog.lost], [0, messages, 0]);
  return [
    within(
      'Receive a million syslog messages over TCP, none lost',
      messages / kerf.perSecond,
      'rsyslog',
      messages / rsyslog.perSecond,
      2,
    ),
    under('Peak memory receiving them', kerf.peakMegabytes, 200, megabytes),
  ];
}

await setUp();
const MEASURES = {
  ...(await import('./engine.mjs')).ENGINE,
  clickhouse: async () => (await import('./clickhouse.mjs')).clickHouseFigures(),
  compressed: async () => (await import('./compressed.mjs')).compressedFigures(),
  follow: async () => (await import('./following.mjs')).following(),
  journal: async () => (await import('./journal.mjs')).journalFigures(),
  postgres: async () => (await import('./postgres.mjs')).postgresFigures(),
  remote: async () => (await import('./remote.mjs')).remoteFigures(),
  layouts: async () => (await import('./layouts.mjs')).layoutFigures(),
  split: async () => (await import('./window.mjs')).splitFigures(),
  sql: async () => (await import('./sql.mjs')).sqlFigures(),
  syslog: syslogFigures,
  window: async () => (await import('./window.mjs')).windowFigures(),
};

function stop(message) {
  console.error(message);
  process.exit(2);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES);
const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) stop(`There is no measure "${unknown}". Name some of: ${Object.keys(MEASURES).join(', ')}.`);
const versions = Object.entries(PEERS).map(([command, name]) => {
  const { stdout, error } = spawnSync(command, [command === 'lnav' ? '-V' : '--version'], { encoding: 'utf8' });
  return error ? stop(`The benchmark needs ${command}. On Debian: sudo apt install ${name}`) : stdout.split('\n')[0];
});

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB; Node ${process.version}; ${versions.slice(0, 3).join('; ')}\n`,
);
console.log('| Work | Kerf | Against | Result | Target |\n| --- | --- | --- | --- | --- |');
for (const name of names) {
  for (const { work, ours, against, result, target, isMet } of [await MEASURES[name]()].flat()) {
    console.log(`| ${[work, ours, against, result, isMet ? target : `${target}: **missed**`].join(' | ')} |`);
    if (!isMet) process.exitCode = 1;
  }
}
