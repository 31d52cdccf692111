import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { commandLine } from '../support/command.js';
import { readEntries } from '../support/read-entries.js';
import { lines, scratch } from '../support/scratch.js';
import { amongExampleLogs } from './example-logs.js';
import { PAGES, blocksIn, codeIn, nodesOf, rowsOf } from './pages.js';
import { kerfIn, parseOnly } from './shell-line.js';

const RECORDS = [
  { level: 'error', msg: 'Timeout', service: 'auth', path: '/api/orders', status: 504, user: 'ana' },
  { level: 'warn', msg: 'Connection reset', service: 'billing', path: '/v2/api/Orders', status: 499 },
  { level: 'info', msg: 'timed out', service: 'authz', 'user name': 'Ana B' },
  { level: 'debug', msg: 'timeout, so reset the connection' },
];

/** The records that each query must give, by their place above. */
const MATCHES = {
  timeout: [0, 3],
  '"connection reset"': [1],
  '/time(d )?out/': [2, 3],
  '/TIME(D )?OUT/i': [0, 2, 3],
  '/api/orders': [0, 1],
  'service=auth': [0],
  'service!=auth': [1, 2, 3],
  'service in (auth, billing)': [0, 1],
  'path:orders': [0, 1],
  'user:*': [0],
  'path~/^\\/api/': [0],
  'status>=500': [0],
  'level>=warn': [0, 1],
  '"user name"="Ana B"': [2],
  'timeout service=auth': [0],
  'timeout AND service=auth': [0],
  'timeout OR reset': [0, 1, 3],
  'NOT timeout': [1, 2],
  '-timeout': [1, 2],
  '(timeout OR reset) level=error': [0],
};

test.each(rowsOf('reference/queries', 'Query').flatMap(([query]) => codeIn(query)))('the query %s', async (query) => {
  const written = RECORDS.map((record) => JSON.stringify({ time: '2026-03-01T10:00:00Z', ...record }));
  const log = scratch().file('app.log', lines(...written));
  const found = (await readEntries(log, { query })).map(({ raw }) => written.indexOf(raw));
  expect(found).toEqual(MATCHES[query]);
});

test.each(rowsOf('reference/times', 'Kind').flatMap(([, examples]) => codeIn(examples)))(
  'the typed time %s',
  async (time) => {
    const log = scratch().file('app.log', lines('Mar  1 10:00:00 web1 shop: one', 'Mar  1 10:10:00 web1 shop: two'));
    const before = await readEntries(log, { year: 2026, until: time });
    const after = await readEntries(log, { year: 2026, since: time });
    expect(before.length + after.length).toBe(2);
  },
);

test.each(rowsOf('reference/queries', 'In the message').map((cells) => cells.map(codeIn)))(
  'the fields of %s',
  async ([text], names) => {
    const log = scratch().file('app.log', lines(`2026-03-01T10:00:00Z INFO ${text}`));
    expect(Object.keys((await readEntries(log))[0].fields).sort()).toEqual(names.sort());
  },
);

test.each(blocksIn('sql'))('the SQL in $path finds entries', ({ text }) => {
  const kerf = amongExampleLogs();
  kerf.out('slice', 'var/log/shop', '-o', 'sqlite', '--out', 'shop.db');
  const database = new sqlite.Database(kerf.path('shop.db'));
  try {
    expect(database.all(text)).toMatchObject([{ message: 'pool exhausted' }]);
  } finally {
    database.close();
  }
});

const QUOTED_COMMANDS = PAGES.flatMap(({ tree }) => nodesOf(tree, 'table').flatMap(codeIn)).filter((text) =>
  /^kerf \w+ \w+\.(log|yaml)\b/.test(text),
);

test.each(QUOTED_COMMANDS)('a table quotes a command that parses: %s', async (line) => {
  const kerf = commandLine();
  const { args } = kerfIn(line);
  const ownFormat = kerf.file('billing.yaml', blocksIn('yaml').find(({ text }) => text.includes('name: billing')).text);
  expect((await parseOnly(args.map((arg) => (arg === 'billing.yaml' ? ownFormat : arg)))).name).toBe(args[0]);
});
