// The files in version-1 are as the first release wrote or took them, but for the folder in their paths. They are never
// changed: a later version of a format gets a folder of its own.
import { appendFileSync, cpSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { beforeEach, expect, test, vi } from 'vitest';
import { tabKey } from '../../shared/api/workspace-model.ts';
import { commandLine } from '../support/command.js';
import { connectEngine } from '../support/engine.js';
import { lines } from '../support/scratch.js';
import { finish, startReceiver } from '../support/network.js';

const FAILURE = { source: 0, offset: 48 };
const LATER = '2026-03-01 10:00:03 INFO later\n';

let kerf;
let engine;

beforeEach(() => {
  kerf = commandLine();
  cpSync(join(import.meta.dirname, 'version-1'), kerf.folder, { recursive: true });
  for (const name of readdirSync(kerf.folder, { recursive: true }).filter((each) => each.endsWith('.json')))
    kerf.file(name, readFileSync(kerf.path(name), 'utf8').replaceAll('/logs', kerf.folder));
  vi.stubEnv('KERF_HOME', kerf.path('home'));
  engine = connectEngine();
});

test('settings.json', async () => {
  expect(await engine.call('readSettings', null)).toMatchObject({
    theme: 'dark',
    wrap: true,
    fontSize: 12,
    entryDock: 'right',
    displayZone: 'Asia/Tokyo',
    recentPaths: [kerf.path('app.log')],
    queryHistory: ['level>=warn'],
    recentCommands: ['journalctl -f'],
  });
});

test('sources.json', async () => {
  const { first, fields, sets } = await engine.call('openLog', { paths: [kerf.path('app.log')] });
  expect(first).toBe(Date.UTC(2026, 2, 1, 9, 0, 1, 500) * 1000);
  expect(fields.map(({ name }) => name)).toContain('ms');
  expect(sets[0].wishes).toMatchObject({ format: 'iso', encoding: 'utf-8', year: 2026, dayOrder: 'day-first' });
});

test('bookmarks.json', async () => {
  const log = await engine.openLog(kerf.path('app.log'));
  expect(await engine.call('listBookmarks', { log })).toMatchObject([
    { level: 'error', note: 'the first failure', place: { kind: 'here', position: FAILURE } },
  ]);
  // With no times to go by, only the stored digest finds the entry.
  await engine.call('changeReading', { log, set: 0, wishes: { format: 'plain' } });
  expect(await engine.call('listBookmarks', { log })).toMatchObject([{ place: { position: FAILURE } }]);
});

test('tabs.json', async () => {
  const { tabs, active } = await engine.call('readTabs', null);
  expect(tabs).toMatchObject([
    { isOpen: true, follows: true, top: 40, hidden: ['other.log'], columns: [{ id: 'time', width: 120 }] },
  ]);
  const [tab] = tabs;
  expect(active).toBe(tabKey(tab));
  const { id: log } = await engine.call('openLog', tab.files);
  const { id: view } = await engine.call('openView', { log, ...tab.view });
  expect(await engine.allRows(view)).toMatchObject([{ ...FAILURE, group: { entries: 2, state: 'whole' } }]);
  expect(await engine.call('findAnchor', { log, anchor: tab.anchor })).toEqual(FAILURE);
});

test('workspace.json', async () => {
  expect(await engine.call('readWorkspace', null)).toMatchObject({
    highlights: [{ query: 'payment', colour: 'teal' }],
    queries: [{ name: 'slow', query: 'ms>500' }],
  });
});

test('redaction-key.json gives the placeholders that it always has', () => {
  expect(kerf.out('slice', 'app.log', '--head', '1', '--redact')).toContain('from ip-281631fe2a\n');
});

test('a format file', () => {
  kerf.file('billing.txt', lines('03-01-2026 10:00:00 | WARN | 12 | slow', 'detail', 'END'));
  expect(kerf.entries('billing.txt', '--format', 'billing')).toMatchObject([
    { time: '2026-03-01T09:00:00.000Z', level: 'warn', message: 'slow\ndetail\nEND', fields: { took: 12 } },
  ]);
});

test('a rules file', () => {
  const rules = kerf.out('watch', 'rules.yaml', '--check');
  expect(rules).toMatch(/Europe\/Berlin.*level>=error payment.*3 matches within 1m.*10m.*yes.*no match for 10m/s);
  expect(rules.match(/(?<=notify +)\w+/g)).toEqual(['webhook', 'mail', 'syslog', 'command', 'desktop', 'desktop']);
});

test('a sender goes on from its position', async () => {
  const receiver = await startReceiver();
  appendFileSync(kerf.path('app.log'), LATER);
  const sent = await finish(kerf, 'slice', 'app.log', '--to', receiver.url, '--to-position', 'position.json');
  expect(sent).toEqual({ status: 0, stderr: '' });
  expect(receiver.texts()).toEqual(['later']);
});

test('an SQLite export takes only the entries that it lacks', () => {
  kerf.file('export.db', gunzipSync(readFileSync(kerf.path('export.db.gz'))));
  // It was made from standard input, since a file's entries are known by its path too.
  const input = readFileSync(kerf.path('app.log'), 'utf8') + LATER;
  expect(kerf.run(['slice', '-', '-o', 'sqlite', '--out', 'export.db'], { input }).status).toBe(0);
  const database = new sqlite.Database(kerf.path('export.db'));
  try {
    expect(database.all('SELECT offset FROM entries ORDER BY id').map(({ offset }) => offset)).toEqual([
      0, 48, 136, 176,
    ]);
    expect(database.all("SELECT rowid FROM entries_fts('charge OR later')")).toEqual([{ rowid: 2 }, { rowid: 4 }]);
  } finally {
    database.close();
  }
});

test('an SQLite export gets times that sort, and its entries are still recognised', () => {
  kerf.file('export.db', gunzipSync(readFileSync(kerf.path('export.db.gz'))));
  const add = (input) =>
    expect(kerf.run(['slice', '-', '-o', 'sqlite', '--out', 'export.db'], { input }).status).toBe(0);
  function select(sql) {
    const database = new sqlite.Database(kerf.path('export.db'));
    try {
      return database.all(sql);
    } finally {
      database.close();
    }
  }
  const before = select('SELECT * FROM entries');
  const log = readFileSync(kerf.path('app.log'), 'utf8');
  add(log);
  const padded = before.map((row, second) => ({ ...row, time: `2026-03-01T10:00:0${second}.000000Z` }));
  expect(select('SELECT * FROM entries')).toEqual(padded);
  expect(select('SELECT version FROM kerf_export')).toEqual([{ version: 2 }]);

  add(`${log}2026-03-01 10:00:01.000900 INFO between\n`);
  expect(select('SELECT id FROM entries ORDER BY time').map(({ id }) => id)).toEqual([1, 2, 4, 3]);
  select("INSERT INTO entries_fts (entries_fts, rank) VALUES ('integrity-check', 1)");
});
