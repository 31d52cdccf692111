// A file's content changes while it is being read: by a command, by a follow that is behind, and by the window.
import {
  appendFileSync,
  chmodSync,
  closeSync,
  copyFileSync,
  openSync,
  readFileSync,
  readdirSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ContentChangedError } from '../../../electron/engine/io/bytes/content-check.ts';
import { readRange } from '../../../electron/engine/io/bytes/extent.ts';
import { saveSlice } from '../../../electron/engine/output/files/save-slice.ts';
import { prepareFollow } from '../../../electron/engine/query/follow/prepare-follow.ts';
import { SourceSet } from '../../../electron/engine/sources/source-set/source-set.ts';
import { BlockIndex } from '../../../electron/engine/core/index/block-index.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { countSelected, selectEntries } from '../../../electron/engine/query/select/select-entries.ts';
import { openPath } from '../../../electron/engine/sources/inputs/open-path.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { commandLine, parseLines } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

/** Over 2 MB: more than a pipe and its buffers take, and enough for the addon's long reads. */
const OLD = 40_000;
const range = (from, count) => Array.from({ length: count }, (_, n) => from + n);
const line = (n) =>
  `${new Date(Date.UTC(2026, 2, 1) + n * 10).toISOString()} INFO id=${1e6 + (n >> 2)} line #${1e6 + n}#\n`;
const linesFrom = (from, count) => range(from, count).map(line).join('');
const numbersIn = (text) => [...text.matchAll(/#(\d+)#/g)].map((match) => match[1] - 1e6);
const OLD_TEXT = linesFrom(0, OLD);
const { signal } = new AbortController();

function writeAt(path, offset, text) {
  const fd = openSync(path, 'r+');
  writeSync(fd, text, offset);
  closeSync(fd);
}

/** Each returns how many new lines it has written, numbered from `OLD`. */
const TRUNCATIONS = {
  'stays short': (path) => (writeFileSync(path, linesFrom(OLD, 10)), 10),
  'grows past its old size': (path) => (writeFileSync(path, linesFrom(OLD, OLD + 10)), OLD + 10),
  'goes on at its old offset'(path) {
    const { size } = statSync(path);
    truncateSync(path);
    writeAt(path, size, linesFrom(OLD, 10));
    return 10;
  },
};
const KEPT = 100;
const CHANGES = {
  ...TRUNCATIONS,
  'is overwritten with as much': (path) => writeAt(path, 0, linesFrom(OLD, OLD)),
  'is written again under the same first lines': (path) =>
    writeFileSync(path, linesFrom(0, KEPT) + linesFrom(OLD, OLD)),
  'is overwritten between its first and last lines': (path) =>
    writeAt(path, linesFrom(0, KEPT).length, linesFrom(OLD, OLD - 2 * KEPT)),
};

function opened(pool = new Pool(TASKS, 0, true)) {
  const box = scratch();
  const path = box.file('app.log', OLD_TEXT);
  const source = new Source(path, {}, pool);
  onTestFinished(() => source.close());
  const select = (query = '') => ({ parts: [{ source }], filter: { query, range: null }, signal });
  return { folder: box.folder, out: box.path('out'), path, source, select };
}

const workers = new Pool(TASKS, 1, false);

describe.each(Object.entries(CHANGES))('a file that %s', (_name, change) => {
  test('fails a read of its middle, and is found rewritten', () => {
    const { path, source } = opened();
    change(path);
    expect(() => readRange(source.spec.extent, 1e6, 1e6 + 50)).toThrow(ContentChangedError);
    expect(source.refresh()).toEqual({ kind: 'rewritten' });
  });

  test.each([
    ['this thread', undefined],
    ['a worker', workers],
  ])('fails long tasks and the index on %s', async (_thread, pool) => {
    const { path, source, select } = opened(pool);
    change(path);
    const counts = ['', 'absent', 'id>0'].map((query) => ({ kind: 'count', filter: select(query).filter }));
    for (const work of [{ kind: 'index' }, ...counts])
      await expect(source.tasks.run(work, source.startOfBlock(1), source.startOfBlock(4), signal)).rejects.toThrow(
        ContentChangedError,
      );
    const index = new BlockIndex(source);
    index.start();
    await expect(index.whenIndexed(signal)).rejects.toThrow(/app\.log was truncated or rewritten.*Try again/);
  });
});

test.each(['raw', 'jsonl', 'csv', 'sqlite'])('a %s export that meets other content leaves no file', async (format) => {
  const { folder, out, path, source, select } = opened();
  async function* changedOnTheWay() {
    let count = 0;
    for await (const batch of selectEntries(select())) {
      if (++count === 3) TRUNCATIONS['grows past its old size'](path);
      yield batch;
    }
  }
  await expect(saveSlice(changedOnTheWay(), out, { format, sources: [source], signal })).rejects.toThrow(/truncated/);
  expect(readdirSync(folder).filter((name) => name !== '.kerf')).toEqual(['app.log']);
});

test('appending, touching and a new mode change no content', async () => {
  const { path, source, select } = opened();
  appendFileSync(path, linesFrom(OLD, 10));
  utimesSync(path, 1e9, 1e9);
  chmodSync(path, 0o600);
  expect(await countSelected(select('line'))).toBe(OLD);
  expect(source.refresh().kind).toBe('grew');
  expect(await countSelected(select('line'))).toBe(OLD + 10);
});

test('work that failed starts again if the same content is written back', async () => {
  const { path, source, select } = opened();
  truncateSync(path);
  await expect(countSelected(select())).rejects.toThrow(ContentChangedError);
  writeFileSync(path, OLD_TEXT);
  expect([source.refresh().kind, source.refresh().kind]).toEqual(['reread', 'same']);
});

/** Runs `kerf slice`, and has `change` act while its output is held up, as by a pager. */
async function changeUnder(args, change, files = { 'app.log': OLD_TEXT }) {
  const box = commandLine();
  for (const [name, text] of Object.entries(files)) box.file(name, text);
  const running = box.start('slice', ...Object.keys(files), ...args);
  const { stdout } = running.child;
  await new Promise((done) => stdout.once('data', () => done(stdout.pause())));
  const added = change(box.path('app.log'));
  stdout.resume();
  const prints = (n) => eventually(() => expect(running.stdout.slice(-500), running.stderr).toContain(`#${1e6 + n}#`));
  return { running, added, prints };
}

const afterCopy = (truncate) => (path) => (copyFileSync(path, `${path}.1`), truncate(path));
const outgrow = TRUNCATIONS['grows past its old size'];
/** Compares without a diff, which would take minutes. */
const expectNumbers = (found, expected) =>
  expect({ count: found.length, firstWrong: found.findIndex((n, at) => n !== expected[at]) }).toEqual({
    count: expected.length,
    firstWrong: -1,
  });

test.each(Object.entries(CHANGES))('a slice of a file that %s fails, with no wrong byte', async (_name, change) => {
  const { running } = await changeUnder([], change);
  expect(await running.closed).toBe(1);
  expect(running.stderr).toMatch(/app\.log was truncated or rewritten.*rotated copy/);
  expect(OLD_TEXT.startsWith(running.stdout)).toBe(true);
});

describe.each([
  ['stays short', linesFrom(OLD, 10)],
  ['grows past its old size', linesFrom(OLD, OLD + 10)],
])('on a file that is truncated under its read and %s,', (_name, newText) => {
  const preload = fileURLToPath(new URL('../../support/rewrite-during-read.cjs', import.meta.url));

  test.each(
    [
      ['info'],
      ['stats', '--by', 'id'],
      ['stats', '--every', '1m'],
      ['patterns'],
      ['changes', '--since', '2026-03-01T00:05:00Z'],
    ].map((args) => [args.join(' '), args]),
  )('%s fails and prints no result', (_command, [command, ...args]) => {
    const { file, run } = commandLine();
    const env = {
      NODE_OPTIONS: `--require ${JSON.stringify(preload)}`,
      REWRITE_PATH: file('app.log', OLD_TEXT),
      REWRITE_FROM: file('new.txt', newText),
    };
    const { status, stdout, stderr } = run([command, 'app.log', ...args], { env });
    expect(stderr).toMatch(/app\.log was truncated or rewritten/);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  });
});

/** Too small for any sample to meet it. */
const editOneLevel = (path) => writeAt(path, OLD_TEXT.indexOf('INFO', 2e6), 'WARN');

test('a slice warns of a small edit, and not of an append', async () => {
  const { running: edited } = await changeUnder([], editOneLevel);
  const { running: appended } = await changeUnder([], (path) => appendFileSync(path, line(OLD)));
  expect([await edited.closed, await appended.closed]).toEqual([0, 0]);
  expect(edited.stderr).toMatch(/app\.log was edited or touched/);
  expect([appended.stderr, appended.stdout === OLD_TEXT]).toEqual(['', true]);
});

test('the window counts again after a small edit', async () => {
  const path = scratch().file('app.log', OLD_TEXT);
  const engine = connectEngine();
  const log = await engine.openLog(path);
  const view = await engine.openView(log, 'level=warn');
  await engine.indexed(log);
  expect((await engine.scanned(view)).matches).toBe(0);
  editOneLevel(path);
  await eventually(() => expect(engine.state(view).matches).toBe(1));
});

test.each([
  ['decompressed', gzipSync(OLD_TEXT, { level: 0 })],
  ['converted', Buffer.from(`\ufeff${OLD_TEXT}`, 'utf16le')],
])(
  'a file that is overwritten while it is being %s to a spool is not passed off as damaged or whole',
  async (_how, bytes) => {
    const path = scratch().file('app.log', bytes);
    const input = await openPath(path, {}, new Pool(TASKS, 0, true));
    onTestFinished(() => input.close());
    writeFileSync(path, Buffer.alloc(bytes.length, 'x\n'));
    await expect(input.whenDecompressed()).rejects.toThrow(/truncated or rewritten/);
  },
);

test('what a follow reads before its first entry is read again from the copy', async () => {
  const path = scratch().file('app.log', OLD_TEXT);
  const setup = { pool: new Pool(TASKS, 0, true), overridesFor: () => ({}), watches: true, streamTimeout: 0 };
  const sourceSet = await SourceSet.open({ paths: [path] }, setup, signal);
  onTestFinished(() => sourceSet.close());
  const added = afterCopy(outgrow)(path);
  const filter = { query: 'line', range: null };
  const count = () => countSelected({ parts: sourceSet.sources.map((source) => ({ source })), filter, signal });
  expect(await prepareFollow(sourceSet, count)).toBe(OLD + added);
});

describe('a follow that is behind', () => {
  test.each(Object.entries(TRUNCATIONS))('goes on from the copy of a file that %s', async (_name, truncate) => {
    const { running, added, prints } = await changeUnder(['-f'], afterCopy(truncate));
    await prints(OLD + added - 1);
    expect(running.stdout === linesFrom(0, OLD + added)).toBe(true);
    expect(running.stderr).not.toContain('missing');
  });

  test.each([
    [['-q', 'line'], 0],
    [['--tail', '30000'], OLD - 30_000],
    [['--redact'], 0],
    [['-q', 'line', '--context', '1'], 0],
  ])('goes on from the copy with %j', async (args, first) => {
    const { running, added, prints } = await changeUnder(['-f', ...args], afterCopy(outgrow));
    await prints(OLD + added - 1);
    expectNumbers(numbersIn(running.stdout), range(first, OLD + added - first));
  });

  test('gives each request whole', async () => {
    const { running, added } = await changeUnder(['-f', '--group-by', 'id'], afterCopy(outgrow));
    await eventually(() => expect(running.stdout.length).toBeGreaterThanOrEqual((OLD + added) * line(0).length));
    expectNumbers(numbersIn(running.stdout), range(0, OLD + added));
  });

  test('waits for a compressed copy, and keeps the order', async () => {
    const { running, prints } = await changeUnder(['-f'], (path) => {
      writeFileSync(`${path}.1.gz`, gzipSync(readFileSync(path)));
      writeFileSync(path, linesFrom(OLD, 10));
    });
    await prints(OLD + 9);
    expect(running.stdout === linesFrom(0, OLD + 10)).toBe(true);
  });

  test('keeps a merge in order when one of its files is truncated', async () => {
    const every = (rest) => range(0, OLD / 2).map((n) => line(2 * n + rest));
    const files = { 'app.log': every(0).join(''), 'other.log': every(1).join('') };
    const { running, prints } = await changeUnder(['-f'], afterCopy(TRUNCATIONS['stays short']), files);
    await prints(OLD + 9);
    expectNumbers(numbersIn(running.stdout), range(0, OLD + 10));
  });

  test('keeps the columns of a format that names them in a header', async () => {
    const table = (from, count) =>
      `#Fields: date time cs-uri-stem sc-status\n${range(from, count)
        .map((n) => `2026-03-01 10:00:00 /#${1e6 + n}# 200\n`)
        .join('')}`;
    const rotate = afterCopy((path) => writeFileSync(path, table(OLD, 10)));
    const { running, prints } = await changeUnder(['-f', '-o', 'jsonl'], rotate, { 'app.log': table(0, OLD) });
    await prints(OLD + 9);
    const rows = parseLines(running.stdout).filter(({ fields }) => fields.status === 200);
    expectNumbers(numbersIn(rows.map(({ raw }) => raw).join('')), range(0, OLD + 10));
  });

  test('sends each entry once to a slow receiver, and keeps its position', async () => {
    const { file, start, path } = commandLine();
    const rotate = afterCopy((log) => writeFileSync(log, linesFrom(OLD, 10)));
    let received = '';
    const server = createServer((socket) => {
      socket.on('error', () => {});
      socket.on('data', (bytes) => {
        if (received === '') rotate(path('app.log'));
        received += bytes;
      });
    });
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    onTestFinished(() => void server.close());
    file('app.log', linesFrom(0, OLD));
    const to = ['--to', `tcp://127.0.0.1:${server.address().port}`, '--to-position', 'position'];
    const running = start('slice', 'app.log', '-f', ...to);
    await eventually(() => expect(received.slice(-500), running.stderr).toContain(`#${1e6 + OLD + 9}#`));
    running.child.kill('SIGINT');
    await running.closed;
    appendFileSync(path('app.log'), line(OLD + 10));
    expect(await start('slice', 'app.log', ...to).closed).toBe(0);
    expectNumbers(numbersIn(received), range(0, OLD + 11));
  });

  test('says what is missing when there is no copy, and goes on', async () => {
    const { running, prints } = await changeUnder(['-f'], TRUNCATIONS['goes on at its old offset']);
    await prints(OLD + 9);
    const given = numbersIn(running.stdout).length - 10;
    expect(running.stdout === linesFrom(0, given) + linesFrom(OLD, 10)).toBe(true);
    const missing = linesFrom(given, OLD - given).length.toLocaleString('en');
    await eventually(() =>
      expect(running.stderr).toContain(`no copy of it was found. The entries in ${missing} bytes`),
    );
  });

  test('says so when the copy ends early', async () => {
    const { running, prints } = await changeUnder(['-f'], (path) => {
      // A file that was made long after the log had outgrown it is not taken for its copy.
      const { atime, mtime } = statSync(path);
      writeFileSync(`${path}.1`, linesFrom(0, OLD - 5));
      utimesSync(`${path}.1`, atime, mtime);
      writeFileSync(path, linesFrom(OLD, 10));
    });
    await prints(OLD + 9);
    expect(running.stdout === linesFrom(0, OLD - 5) + linesFrom(OLD, 10)).toBe(true);
    await eventually(() => expect(running.stderr).toContain(`ends early. The entries in ${5 * line(0).length} bytes`));
  });
});

describe.each(Object.entries(TRUNCATIONS))('the window, on a file that %s', (_name, truncate) => {
  async function shown() {
    const { file, path } = scratch();
    const engine = connectEngine();
    const log = await engine.openLog(file('app.log', OLD_TEXT));
    const view = await engine.openView(log);
    const numbersFrom = async (from) => {
      const { rows } = await engine.call('readRows', { view, from, direction: 'forward', count: 3 });
      return numbersIn(rows.map(({ message }) => message).join());
    };
    return { engine, log, view, numbersFrom, path: path('app.log') };
  }

  test('reads the old rows from the copy, and counts both', async () => {
    const { engine, log, numbersFrom, path } = await shown();
    const filtered = await engine.openView(log, 'line');
    const added = afterCopy(truncate)(path);
    expect(await numbersFrom([linesFrom(0, 20_000).length])).toEqual([20_000, 20_001, 20_002]);
    await eventually(() => expect(engine.state(filtered)).toMatchObject({ matches: OLD + added, error: null }));
    await eventually(() => expect(engine.state(log)).toMatchObject({ entries: OLD + added, warnings: [] }));
  });

  test('learns that its rows are stale before it gets new ones', async () => {
    const { engine, log, numbersFrom, path } = await shown();
    await engine.indexed(log);
    truncate(path);
    expect(await numbersFrom([])).toEqual([OLD, OLD + 1, OLD + 2]);
    expect(engine.state(log).generation).toBe(1);
  });

  test('does not copy new text for old', async () => {
    const { engine, view, path } = await shown();
    const copying = engine.call('copyText', { view, run: { from: [0], until: [3 * line(0).length] } });
    truncate(path);
    await expect(copying).rejects.toThrow(/truncated or rewritten/);
  });
});
