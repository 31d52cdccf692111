import { execSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, statfsSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { SpoolQuota } from '../../../electron/engine/io/spool/spool-quota.ts';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { longLog, readPath } from '../../support/read-path.js';
import { lines, scratch } from '../../support/scratch.js';

const lacks = (...tools) => tools.some((tool) => spawnSync(tool, ['--help'], { stdio: 'ignore' }).error);
const at = (second, text) => `2026-03-01 10:00:0${second} INFO ${text}`;
const LONG = longLog(12_000);

/** Runs a command among the files, and returns what it prints. */
function outputOf(command, files = { 'a.log': LONG }) {
  const box = scratch();
  for (const [name, content] of Object.entries(files)) box.file(name, content);
  return execSync(command, { cwd: box.folder, maxBuffer: 1e8 });
}

const read = (bytes, options) => readPath(scratch().file('compressed', bytes), options);

describe.each(['gzip', 'bzip2 -1', 'xz -1', 'zstd -q'])('%s', (command) => {
  const check = test.skipIf(lacks(command.split(' ')[0]));
  const compress = (text) => outputOf(`${command} -c a.log`, { 'a.log': text });

  check('several streams and padding are read whole, two files at once', async () => {
    const bytes = Buffer.concat([compress(LONG), compress(''), compress('last\n'), Buffer.alloc(1000)]);
    for (const { text, warnings } of await Promise.all([read(bytes), read(bytes)])) {
      expect(warnings).toEqual([]);
      expect(text === `${LONG}last\n`).toBe(true);
    }
  });

  check('an empty log is empty', async () => {
    expect(await read(compress(''))).toMatchObject({ text: '', warnings: [] });
  });

  check('other bytes after it cost nothing, and are reported', async () => {
    const { text, warnings } = await read(Buffer.concat([compress(LONG), Buffer.from('appended by mistake\n')]));
    expect(warnings).toEqual([expect.stringContaining('other bytes after')]);
    expect(text === LONG).toBe(true);
  });

  check('cut off, it gives what it holds', async () => {
    const bytes = compress(LONG);
    for (const length of [bytes.length >> 1, bytes.length - 1]) {
      const { text, warnings } = await read(bytes.subarray(0, length));
      expect(warnings).toEqual([expect.stringContaining('incomplete')]);
      expect(text.length).toBeGreaterThan(LONG.length / 4);
      expect(LONG.startsWith(text)).toBe(true);
    }
    await expect(read(bytes.subarray(0, 11))).rejects.toThrow(/Found no text.*incomplete/);
  });

  check('a changed byte is reported', async () => {
    const bytes = compress(LONG);
    bytes[Math.floor(bytes.length * 0.8)] ^= 0x10;
    const { text, warnings } = await read(bytes);
    expect(warnings).toEqual([expect.stringContaining('damaged')]);
    expect(LONG.startsWith(text)).toBe(true);
    expect((await read(bytes, { salvage: true })).text.slice(0, 100_000)).toBe(LONG.slice(0, 100_000));
  });
});

const DEEP = `${'folder/'.repeat(18)}b.log`;
const MEMBERS = {
  'logs/a.log': lines(at(1, 'one'), at(4, 'four')),
  [`logs/${DEEP}`]: Buffer.from(lines(at(2, 'två')), 'utf16le'),
  'logs/c.log.2.gz': gzipSync(lines(at(3, 'three'))),
  'logs/empty.log': '',
  'logs/core': Buffer.from(Array.from({ length: 999 }, (_, n) => n * 7)),
};

describe.skipIf(lacks('tar', 'zip', 'xz', 'bzip2'))('archives', () => {
  test('members are counted by their own set, as the files of a folder are', () => {
    const kerf = commandLine();
    for (const name of ['a.log', 'a.log.1', 'b.log']) kerf.file(name, `2026-03-01T10:00:00Z in ${name}\n`);
    execSync('tar cf all.tar a.log a.log.1 b.log', { cwd: kerf.folder });
    expect(JSON.parse(kerf.out('stats', 'all.tar', '--by', 'source', '--json'))).toEqual([
      { value: 'a.log', count: 2 },
      { value: 'b.log', count: 1 },
    ]);
  });

  test.each([
    'tar cf - logs',
    'tar cf - --format=pax ./logs | xz',
    'tar cf - --format=ustar logs | gzip',
    'zip -qr - logs | cat',
    'zip -qr0 - logs | cat',
    'zip -qr a.zip logs && cat a.zip',
    'zip -qr -fz a.zip logs && cat a.zip',
  ])('the members of %s merge by time', async (command) => {
    const { text, names, warnings } = await read(outputOf(command, MEMBERS));
    expect(text).toBe(lines(at(1, 'one'), at(2, 'två'), at(3, 'three'), at(4, 'four')));
    expect(names.toSorted()).toEqual(['logs/a.log', 'logs/c.log.2.gz', `logs/${DEEP}`]);
    expect(warnings).toEqual([expect.stringMatching(/Skipped as binary.*logs\/core/)]);
  });

  test('archives within archives are extracted, to a depth', async () => {
    const { names, text } = await read(outputOf('xz a.log; tar cJf in.txz a.log.xz; zip -q - in.txz'));
    expect(names).toEqual(['in.txz/a.log.xz']);
    expect(text === LONG).toBe(true);
    await expect(read(outputOf(`cat a.log${' | gzip'.repeat(7)}`))).rejects.toThrow('layers deep');
  });

  test.each([
    'tar cf - a.log b.log',
    'tar czf - a.log b.log',
    'zip -q - a.log b.log | cat',
    'zip -q z a.log b.log; cat z.zip',
  ])('%s, cut off, gives what it holds and one warning', async (command) => {
    const bytes = outputOf(command, { 'a.log': LONG, 'b.log': LONG });
    const { sources, warnings } = await read(bytes.subarray(0, bytes.length * 0.75));
    expect(sources[0].size).toBe(LONG.length);
    expect(sources[1].size).toBeGreaterThan(LONG.length / 3);
    expect(warnings).toEqual([expect.stringMatching(/compressed is incomplete/)]);
  });

  test('a damaged or encrypted member is named, and the rest are read', async () => {
    const files = { 'a.gz': gzipSync(LONG).subarray(0, 50_000), 'b.log': LONG, 'c.log': LONG };
    const { names, warnings } = await read(
      outputOf('zip -q z a.gz; zip -qP pw z b.log; zip -q z c.log; cat z.zip', files),
    );
    expect(names).toEqual(['a.gz', 'c.log']);
    expect(warnings).toEqual([
      expect.stringMatching(/a\.gz is incomplete/),
      expect.stringMatching(/b\.log is encrypted/),
    ]);
    await expect(read(outputOf('zip -qP pw - a.log'))).rejects.toThrow(/encrypted.*password/);
  });

  test("a member's own date gives its timestamps their year", async () => {
    const files = { 'a.log': lines('Mar  1 10:00:00 web sshd[1]: hello') };
    const { sources } = await read(outputOf('touch -t 201906010000 a.log; tar cf - a.log', files));
    expect(sources[0].detection.guesses.year).toBe(2019);
  });

  test('the window gains members as they are extracted', async () => {
    const engine = connectEngine();
    const bytes = outputOf('tar cf - a.log b.log | bzip2 -1', {
      'a.log': longLog(100_000),
      'b.log': lines(at(1, 'late')),
    });
    const log = await engine.openLog(scratch().file('a.tbz', bytes));
    const view = await engine.openView(log, 'late');
    expect((await engine.indexed(log)).entries).toBe(100_001);
    await eventually(async () => expect(await engine.allRows(view)).toMatchObject([{ source: 1, message: 'late' }]));
  });
});

/** Without years, an entry each `step` seconds, in a UTF-16 file that was last written at its end. */
function yearless(box, start, step) {
  const times = Array.from({ length: 60_000 }, (_, n) => new Date(start + n * step * 1000));
  const timestampOf = (time) => time.toUTCString().replace(/^\w+, (\d+) (\w+) \d+ (\S+).*/, '$2 $1 $3');
  const text = times.map((time) => `${timestampOf(time)} web app[1]: ${'x'.repeat(40)}\n`).join('');
  const path = box.file('syslog', Buffer.from(text, 'utf16le'));
  utimesSync(path, times.at(-1), times.at(-1));
  return { path, text, first: start * 1000, last: times.at(-1) * 1000 };
}

test.each([
  ['stand, and nothing is read again', 1, 0],
  ['were a year out, and are read again', 800, 1],
])('the first entries are shown during decompression; at its end their times %s', async (_, step, generation) => {
  const box = scratch();
  const { path, text, first, last } = yearless(box, Date.UTC(2023, 5, 1), step);
  const { call, openView, indexed, state } = connectEngine();
  const opened = await call('openLog', { paths: [path] });
  expect(opened.unpacked).toBeLessThan(1);
  const view = await openView(opened.id);
  expect((await call('readRows', { view, from: [], direction: 'forward', count: 5 })).rows).toHaveLength(5);
  await call('saveSlice', { view, path: box.path('saved') });
  expect(readFileSync(box.path('saved'), 'utf8') === text).toBe(true);
  await eventually(() => expect(state(opened.id)).toBeDefined());
  expect(await indexed(opened.id)).toMatchObject({ unpacked: 1, entries: 60_000, first, last, generation });
  await expect(call('saveSlice', { view, path })).rejects.toThrow('it is the log being read');
});

test('a spool is private and has no name', async () => {
  const box = scratch();
  vi.stubEnv('KERF_SPOOL_DIR', box.folder);
  const { sources } = await readPath(box.file('a.gz', gzipSync(LONG)));
  expect(readdirSync(box.folder)).toEqual(['a.gz']);
  expect(sources[0].file.stats.nlink).toBe(0);
  if (process.platform !== 'win32') expect(sources[0].file.stats.mode & 0o777).toBe(0o600);
});

test('the spool quota ends before the disk does, and for a file that expands beyond belief', () => {
  const { folder } = scratch();
  const { bavail, bsize } = statfsSync(folder);
  expect(() => new SpoolQuota('a.gz').reserve(bavail * bsize, folder)).toThrow(/nearly full.*KERF_SPOOL_DIR/);
  expect(() => new SpoolQuota('a.gz', 1000).reserve(5e9, folder)).toThrow(/spool limit of 4\.0 GB/);
  expect(() => new SpoolQuota('a.gz', 1000).countDecompressed(5e10)).toThrow('archive bomb');
});

test('at the spool limit the window keeps what it has and says why', async () => {
  const path = scratch().file('a.gz', gzipSync(LONG));
  vi.stubEnv('KERF_SPOOL_LIMIT', '500kB');
  const engine = connectEngine();
  const { entries, warnings } = await engine.indexed(await engine.openLog(path));
  expect(entries).toBeGreaterThan(4000);
  expect(warnings).toEqual([
    expect.stringContaining('cut off'),
    expect.stringMatching(/Stopped reading .*a\.gz after \d+ kB.*KERF_SPOOL_LIMIT/),
  ]);
});

test('a command fails at the spool limit, but --head spools only what it needs', () => {
  const { file, run } = commandLine();
  file('a.gz', gzipSync(longLog(50_000), { level: 1 }));
  const env = { KERF_SPOOL_LIMIT: '2MB' };
  expect(run(['slice', 'a.gz'], { env })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('spool limit'),
  });
  expect(run(['slice', 'a.gz', '--head', '3'], { env })).toMatchObject({ status: 0, stdout: longLog(3), stderr: '' });
});
