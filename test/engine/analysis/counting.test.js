import { describe, expect, test } from 'vitest';
import { countPatterns } from '../../../electron/engine/analysis/patterns/count-patterns.ts';
import { listPatterns, patternScope } from '../../../electron/engine/analysis/patterns/list-patterns.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { fileBackends } from '../../../electron/engine/api/backends/file-backend.ts';
import { countSelected } from '../../../electron/engine/query/select/select-entries.ts';
import { shapeOf } from '../../../shared/patterns/message-shapes.ts';
import { fieldTerm } from '../../../shared/query/write-query.ts';
import { connectEngine } from '../../support/engine.js';
import { incidentLog, minute, outage, seeded } from '../../support/incident-log.js';
import { scratch } from '../../support/scratch.js';

const { signal } = new AbortController();
const ALL = { query: '', range: null };

async function fold(content, { blockBytes = 4096, capacity } = {}) {
  const open = fileBackends(new Pool(TASKS, 0, true), { geometry: { blockBytes, entryBytes: 1 << 20 } });
  const { files: log } = await open(1, { paths: [scratch().file('a.log', content)] }, { signal });
  try {
    const parts = log.sources.map((source) => ({ source }));
    const scope = patternScope(parts, ALL, signal);
    const list = listPatterns(scope, await countPatterns(scope, () => {}, capacity), 'most');
    const selected = [];
    for (const { pattern } of list.rows)
      selected.push(
        await countSelected({ parts, filter: { query: fieldTerm('pattern', pattern), range: null }, signal }),
      );
    expect(selected).toEqual(list.rows.map(({ count }) => count));
    return list;
  } finally {
    log.close();
  }
}

const countsOf = ({ rows }) => Object.fromEntries(rows.map(({ pattern, count }) => [pattern, count]));

const MESSAGES = [
  'sent 12 bytes to 10.0.0.1',
  'sent 9000 bytes to 10.0.0.2',
  'quote "a\\b" & <tag> of größe 5',
  'tab\there 7',
  '用户42登录 😀',
  '',
];
const timestamp = (number) => `2026-03-01T10:00:${String(number % 60).padStart(2, '0')}Z`;
const escapeAll = (json) =>
  json.replace(/[&<>\u0080-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

describe('a pattern’s term selects the entries counted under it', () => {
  const FORMATS = {
    text: (message, time) => `${time} INFO ${message}`,
    'coloured text': (message, time) => `${time} \x1b[32mINFO\x1b[0m ${message.replace('nt', '\x1b[1mnt\x1b[0m')}`,
    JSON: (msg, time) => JSON.stringify({ time, level: 'info', msg, after: 1 }),
    'JSON with escapes': (msg, time) => escapeAll(JSON.stringify({ time, level: 'info', msg })),
    logfmt: (message, time) => `time=${time} level=info msg=${JSON.stringify(message)}`,
    Docker: (message, time) => JSON.stringify({ log: `${time} INFO ${message}\n`, stream: 'stdout', time }),
  };
  test.each(Object.keys(FORMATS))('in %s', async (name) => {
    const messages = Array.from({ length: 60 }, (_, number) => MESSAGES[number % MESSAGES.length]);
    const expected = {};
    for (const shape of messages.map(shapeOf)) expected[shape] = (expected[shape] ?? 0) + 1;
    const list = await fold(
      messages.map((message, number) => `${FORMATS[name](message, timestamp(number))}\n`).join(''),
    );
    expect(countsOf(list)).toEqual(expected);
  });

  test('in a code page, and in a log without times', async () => {
    const list = await fold(Buffer.from('größe 1 geprüft\ngröße 22 geprüft\n  indented 3\nfertig\n', 'latin1'));
    expect(countsOf(list)).toEqual({ 'größe <#> geprüft': 2, fertig: 1 });
    expect(list.span).toBeNull();
  });
});

test('outliers are counted under the pattern that they join, whose term selects them', async () => {
  const peers = [...Array.from({ length: 30 }, (_, number) => `10.0.0.${number}:25`), 'relay:25', 'localhost'];
  const list = await fold(peers.map((peer, number) => `${timestamp(number)} INFO ${peer} hung up\n`).join(''));
  expect(countsOf(list)).toEqual({ '<*> hung up': 32 });
});

describe('with more shapes than its capacity', () => {
  const logOf = (write) => {
    const random = seeded(3);
    return Array.from({ length: 3000 }, (_, number) => `${timestamp(number)} INFO ${write(number, random)}\n`).join('');
  };

  test('counts stay exact, a message seen once is kept, and the size of blocks makes no difference', async () => {
    const log = logOf((number, { word }) => (number === 2500 ? 'disk full' : `unknown user ${word()} refused`));
    const list = await fold(log, { capacity: 40 });
    expect(countsOf(list)).toEqual({ 'unknown user <*> refused': 2999, 'disk full': 1 });
    expect(await fold(log, { capacity: 40, blockBytes: 300 })).toEqual(list);
  });

  test('noise is owned up to, and hides no frequent pattern', async () => {
    const log = logOf((number, { word }) => (number % 10 ? `${word()} ${word()} ${word()}` : `tick ${number}`));
    const list = await fold(log, { capacity: 40 });
    expect(list.rows[0]).toMatchObject({ pattern: 'tick <#>', count: 300, example: 'tick 0' });
    expect([list.patterns, list.unfolded]).toEqual([40, 2700 - 39]);
    expect(await fold(log, { capacity: 40, blockBytes: 1 << 18 })).toEqual(list);
  });
});

describe('a window’s list', () => {
  async function open() {
    const box = scratch();
    const engine = connectEngine();
    const other = `${new Date(minute(5) / 1000).toISOString()} INFO from the other file\n`;
    const log = await engine.openLog(box.file('app.log', incidentLog(outage)), box.file('db.log', other));
    return (request, options) =>
      engine.call('listPatterns', { log, ...ALL, order: 'most', limit: 50, ...request }, options);
  }

  test('honours the query, the range, the sources that are off, the order and the limit', async () => {
    const list = await open();
    const first = async (request) => (await list(request)).rows[0].pattern;
    expect(await first({ order: 'fewest' })).toBe('from the other file');
    expect(await first({ order: 'fewest', hidden: [1] })).toBe('release <#> is live');
    expect(await first({ order: 'severest' })).toBe('order <#> failed gateway=acme code=<#>');
    expect(await list({ limit: 2 })).toMatchObject({ patterns: 7, rows: { length: 2 } });
    expect(await list({ query: 'level=error', range: { from: null, until: minute(60) } })).toMatchObject({
      entries: 0,
    });

    const { rows, span } = await list({ query: 'release', range: { from: minute(48), until: minute(96) } });
    expect(span).toEqual({ from: minute(48), until: minute(96) });
    expect(rows.map(({ bins }) => bins.indexOf(1))).toEqual([12]);
  });

  test('can be cancelled', async () => {
    const list = await open();
    const stopping = new AbortController();
    const asked = list({}, { signal: stopping.signal });
    stopping.abort();
    await expect(asked).rejects.toMatchObject({ kind: 'cancelled' });
    expect((await list({})).patterns).toBe(7);
  });
});
