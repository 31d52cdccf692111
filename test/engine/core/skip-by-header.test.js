// Where the addon has read a block's header lines, a scan goes straight to those of the requested levels and times.
import { expect, onTestFinished, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { MATCH_LENGTH } from '../../../electron/engine/core/scan/matches.ts';
import { runList } from '../../../electron/engine/core/scan/scan-tasks.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

const START = Date.UTC(2026, 2, 1, 10);
const levelOf = (n) => (n % 211 < 2 ? 'ERROR' : n % 53 === 0 ? 'WARN' : n % 97 === 0 ? '' : 'INFO');

const ENTRIES = [
  { text: 'a banner, with no time or level\n', level: '', time: NaN },
  ...Array.from({ length: 6000 }, (_, n) => {
    const time = START + (n % 401 === 400 ? n - 3000 : n) * 1000;
    const trace = '\tat a.B.c(B.java:1)\n'.repeat(n % 7 === 0 ? n % 5 : 0);
    return { text: `${new Date(time).toISOString()} ${levelOf(n)} step ${n}\n${trace}`, level: levelOf(n), time };
  }),
];

const seconds = (from, until) => ({
  from: (START + from * 1000) * 1000,
  until: until && (START + until * 1000) * 1000,
});

test.each([
  ['level>=error', null, ({ level }) => level === 'ERROR'],
  ['level!=info', null, ({ level }) => level !== 'INFO'],
  ['-level=info -level=warn', null, ({ level }) => level === 'ERROR' || level === ''],
  ['', seconds(1000, 1500), ({ time }) => time >= START + 1e6 && time < START + 1.5e6],
  ['level>=warn', seconds(2500, null), ({ level, time }) => /ERROR|WARN/.test(level) && time >= START + 2.5e6],
])('%s in the range %j', (query, range, passes) => {
  const text = ENTRIES.map((entry) => entry.text).join('');
  const geometry = { blockBytes: 20_011, entryBytes: 1 << 23 };
  const source = new Source(scratch().file('a.log', text), { geometry }, new Pool(TASKS, 0, true));
  onTestFinished(() => source.close());
  const rows = runList({ kind: 'list', filter: { query, range }, spec: source.spec, from: 0, until: source.size });
  const found = Array.from({ length: rows.length / MATCH_LENGTH }, (_, row) =>
    text.slice(rows[row * MATCH_LENGTH], rows[row * MATCH_LENGTH + 1]),
  );
  expect(found).toEqual(ENTRIES.filter(passes).map((entry) => entry.text));
});
