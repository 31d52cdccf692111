import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { appendFileSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { KERF, commandLine } from '../support/command.js';
import { buildLog, serviceLog } from '../support/run-logs.js';

const MAX_ANSWER_LENGTH = 30_000;

async function serve(box, ...args) {
  const client = new Client({ name: 'test', version: '1' });
  const env = { ...process.env, TZ: 'UTC', KERF_SPOOL_DIR: join(box.folder, 'spool') };
  mkdirSync(env.KERF_SPOOL_DIR);
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [KERF, 'mcp', ...args], cwd: box.folder, env }),
  );
  onTestFinished(() => client.close());
  const answers = [];
  async function call(name, parameters = {}, options) {
    const result = await client.callTool({ name, arguments: parameters }, undefined, options);
    answers.push(result.content[0].text);
    expect(result.content[0].text.length).toBeLessThan(MAX_ANSWER_LENGTH);
    return result.isError ? { error: result.content[0].text } : result.structuredContent;
  }
  async function allPages(name, parameters, rowsOf) {
    const rows = [];
    for (let skip = 0; skip !== null;) {
      const page = await call(name, { ...parameters, skip });
      rows.push(...rowsOf(page));
      skip = page.nextSkip;
    }
    return rows;
  }
  return { client, call, allPages, answers };
}

test('the tools answer as the commands do, a page at a time', async () => {
  const box = commandLine();
  const text = serviceLog(1, 400);
  box.file('a.log', text);
  const { client, call, allPages } = await serve(box, 'a.log');
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['info', 'search', 'entry', 'stats', 'patterns', 'changes']);
  expect(tools.every(({ annotations }) => annotations.readOnlyHint)).toBe(true);

  const lines = text.trimEnd().split('\n');
  expect(await call('info')).toMatchObject({
    entries: lines.length,
    sources: ['a.log'],
    fields: expect.arrayContaining(['status']),
  });
  const missing = lines.filter((line) => line.includes('"status":404'));
  const rawOf = ({ entries }) => entries.map(({ raw }) => raw);
  expect(await allPages('search', { query: 'status=404', limit: 200 }, rawOf)).toEqual(missing);
  expect(await allPages('search', { query: 'status=404', order: 'newest', limit: 200 }, rawOf)).toEqual(
    missing.toReversed(),
  );
  expect((await call('search', { query: 'served', since: '00:01', until: '00:02' })).total).toBe(60);

  const slowest = missing.toSorted((a, b) => JSON.parse(b).took_ms - JSON.parse(a).took_ms);
  expect(await allPages('search', { query: 'status=404', sort: 'took_ms', desc: true, limit: 200 }, rawOf)).toEqual(
    slowest,
  );

  const printed = (...args) => JSON.parse(box.out(...args, 'a.log', '--tz', 'UTC', '--json'));
  expect(await allPages('stats', { by: 'items', of: 'took_ms', limit: 4 }, ({ rows }) => rows)).toEqual(
    printed('stats', '--by', 'items', '--of', 'took_ms'),
  );
  expect(await allPages('stats', { every: '1m', of: 'took_ms', limit: 4 }, ({ rows }) => rows)).toEqual(
    printed('stats', '--every', '1m', '--of', 'took_ms'),
  );
  expect(await allPages('patterns', { limit: 2 }, ({ patterns }) => patterns)).toEqual(printed('patterns'));
  expect((await call('changes', { last: '1m' })).inside.seconds).toBeCloseTo(60);

  expect((await call('search', { query: 'a (b' })).error).toMatch(/column \d+[^]*Query language/);
  expect((await call('search', { filter: 'a' })).error).toMatch(/filter/);
  expect((await call('search', { query: 'stats=404' })).warnings).toEqual([expect.stringContaining('status')]);
});

test('it compares its sources, sees them grow, and reads no others', async () => {
  const box = commandLine();
  const path = box.file('bad.log', buildLog(2, { jdk: '21.0.1', stopAfter: 60 }));
  box.file('good.log', buildLog(1));
  const other = box.file('other.log', '2026-03-01T10:00:00Z INFO private words\n');
  box.file('bad.log.1', '2026-03-01T09:00:00Z INFO private words of an earlier rotation\n');
  const { call, answers } = await serve(box, 'bad.log', 'good.log');
  const { changes, newQuery } = await call('changes', { against: 'good.log' });
  expect(changes[0].value).toMatch(/unsupported version/);
  expect((await call('search', { query: newQuery, source: 'bad.log' })).total).toBe(3);

  appendFileSync(path, '2026-03-02T11:00:00.000Z FATAL gave up\n');
  expect((await call('search', { query: 'level=fatal' })).entries).toMatchObject([
    { message: 'gave up', source: 'bad.log' },
  ]);

  expect((await call('search', { query: 'private' })).total).toBe(0);
  for (const source of [other, 'other.log']) {
    expect((await call('search', { source })).error).toMatch(/Use one of bad\.log, good\.log/);
    expect((await call('entry', { source, offset: 0 })).error).toMatch(/No source/);
    expect((await call('changes', { against: source })).error).toMatch(/No source/);
  }
  expect(answers.join()).not.toContain('private');
});

test('huge entries are cut, and can be read in pages', async () => {
  const box = commandLine();
  const fields = Object.fromEntries(Array.from({ length: 900 }, (_, n) => [`key${n}`, '\u0001😀'.repeat(8)]));
  const line = JSON.stringify({ time: '2026-03-01T10:00:00Z', level: 'info', msg: 'word '.repeat(9000), ...fields });
  box.file('a.log', `${line}\n`.repeat(12));
  const { call, allPages } = await serve(box, 'a.log');
  const entries = await allPages('search', {}, (page) => page.entries);
  expect(entries.map(({ truncated }) => truncated)).toEqual(Array(12).fill(true));
  const { source, offset } = entries[3];
  expect((await allPages('entry', { source, offset }, ({ text }) => [text])).join('')).toBe(line);
  expect((await call('entry', { source, offset: offset + 1 })).error).toMatch(/No entry/);
  expect((await call('stats', { by: 'message' })).rows).toMatchObject([{ count: 12, truncated: true }]);
});

test('a call reports progress, and one that is cancelled leaves the server working', async () => {
  const box = commandLine();
  box.file('a.log', '2026-03-01T10:00:00Z INFO sent by ann@example.org\n'.repeat(10_000));
  const { call } = await serve(box, 'a.log', '--redact');
  const controller = new AbortController();
  const options = { signal: controller.signal, onprogress: () => controller.abort() };
  await expect(call('patterns', {}, options)).rejects.toThrow(/abort/i);
  expect((await call('search', { query: 'sent' })).total).toBe(10_000);
});

test('with --redact, no tool shows or confirms a masked value, also as the log grows', async () => {
  const box = commandLine();
  const at = (second, text) => `2026-03-01T10:00:${second}Z INFO ${text}\n`;
  const path = box.file(
    'a.log',
    at(10, 'session of marguerite expired') +
      at(11, 'login user=marguerite client=203.0.113.77 password=hunter2hunter2 ward=north') +
      at(12, 'mailed zoe@example.org from client=203.0.113.77'),
  );
  const { client, call, answers } = await serve(box, 'a.log', '--redact-name', 'ward');
  const totalOf = async (query) => (await call('search', { query })).total;
  const guesses = ['marguerite', 'user=marguerite', '/hunter/', 'password~/^h/', '203.0.', 'zoe@', 'ward=north'];
  for (const query of guesses) expect(await totalOf(query), query).toBe(0);

  const { rows } = await call('stats', { by: 'client' });
  expect(rows).toEqual([{ value: expect.stringMatching(/^ip-[\da-f]{10}$/), count: 2 }]);
  appendFileSync(path, `\tat Mail.send(yuri@example.org)\n${at(13, 'bye client=203.0.113.77')}`);
  expect(await totalOf(`client=${rows[0].value}`)).toBe(3);
  const { entries } = await call('search');
  expect(entries.map(({ raw }) => raw).join('\n')).toMatch(/mailed email-\w+ .*\n\tat Mail\.send\(email-\w+\)\n.*bye/);
  await call('entry', { source: 'a.log', offset: entries[1].offset });
  await call('info');
  await call('patterns');
  await call('changes', { since: '10:00:12' });
  await call('stats', { by: 'message' });

  // Half an address is not recognised as one. The file's time is set ahead, so that it is recent however slow the test.
  appendFileSync(path, at(14, 'wrote to xavier@exam').trimEnd());
  utimesSync(path, new Date(), new Date(Date.now() + 600_000));
  expect(await call('search', { query: 'xavier' })).toMatchObject({ total: 0 });
  appendFileSync(path, 'ple.org\n');
  expect(await totalOf('"wrote to email-"')).toBe(1);

  writeFileSync(path, at(20, 'restarted by zoe@example.org'));
  expect((await call('search')).entries).toMatchObject([{ message: expect.stringMatching(/^restarted by email-/) }]);
  expect(answers.join()).not.toMatch(/marguerite|hunter2|203\.0\.113|example\.org|north/);
  await client.close();
  expect(readdirSync(join(box.folder, 'spool'))).toEqual([]);
});

test('standard input is refused as a source, and so is a missing file', () => {
  const { run } = commandLine();
  expect(run(['mcp', '-'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--command') });
  expect(run(['mcp', 'none.log'])).toMatchObject({ status: 1, stderr: expect.stringContaining('none.log') });
});
