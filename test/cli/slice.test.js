import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { KERF, commandLine, parseLines } from '../support/command.js';
import { eventually } from '../support/engine.js';
import { lines } from '../support/scratch.js';

const at = (clock, text, level = 'INFO') => `2026-03-01 ${clock} ${level} ${text}`;
const LOG = lines(
  'banner',
  at('10:00:00', 'a'),
  at('10:05:00', 'b'),
  at('10:05:00.000001', 'c'),
  at('10:10:00', 'd'),
  at('10:20:00', 'e'),
);

test.each([
  ['--after 10:05', 'cde'],
  ['--through 10:05', 'ab'],
  ['--since 10:00 --after 10:05 --until 10:20', 'cd'],
  ['--around 10:05', 'abcd'],
  ['--last 15m --head 2', 'bc'],
  ['--until 10:20 --tail 1', 'd'],
  ['--since 11:05 --tz +01:00', ''],
  ['--since 10:05Z --tz -00:15', 'abcde'],
])('%s gives "%s", also by binary search alone', (options, expected) => {
  const { file, entries } = commandLine();
  for (const mode of [[], ['--assume-sorted']]) {
    expect(
      entries(file('a.log', LOG), ...options.split(' '), ...mode)
        .map((entry) => entry.message)
        .join(''),
    ).toBe(expected);
  }
});

test('--last ends at the latest entry, wherever it stands', () => {
  const { file, out } = commandLine();
  file('a.log', lines(at('10:00:00', 'a'), at('12:00:00', 'b'), at('10:01:00', 'c')));
  expect(out('slice', 'a.log', '--last', '5m')).toBe(lines(at('12:00:00', 'b')));
});

test('workers and the mapping give what one thread gives without the addon', () => {
  const { file, run } = commandLine();
  const chunk = lines(at('10:00:00', 'x'.repeat(300)), `${at('10:00:01', 'failed', 'ERROR')}\n\tat Pool.take`).repeat(
    1000,
  );
  file('a.log', Array.from({ length: 120 }, (_, n) => `${chunk}${at('10:00:02', `mark ${n}`)}\n`).join(''));
  for (const KERF_NATIVE of ['1', '0']) {
    const kerf = (...args) => run(args, { env: { KERF_NATIVE } }).stdout;
    expect(JSON.parse(kerf('info', 'a.log', '--json'))).toMatchObject({
      entries: 240_120,
      lines: 360_120,
      levels: { error: 120_000 },
    });
    expect(kerf('slice', 'a.log', '-q', 'pool.take', '--count')).toBe('120000\n');
    expect(kerf('slice', 'a.log', '-q', 'mark')).toBe(
      lines(...Array.from({ length: 120 }, (_, n) => at('10:00:02', `mark ${n}`))),
    );
  }
});

test('bytes that are not text survive a slice', () => {
  const { file, run } = commandLine();
  const bytes = Buffer.concat([
    Buffer.from(`\uFEFF${LOG}${at('10:30:00', 'größe ändern ')}`),
    Buffer.of(0xff, 0x0d, 0x0a, 0, 0, 0),
    Buffer.from(at('10:31:00', 'z')),
  ]);
  expect(run(['slice', file('a.log', bytes), '-q', 'NOT nothing'], { encoding: 'buffer' }).stdout).toEqual(bytes);
  expect(parseLines(run(['slice', 'a.log', '--since', '10:31', '-o', 'jsonl']).stdout)).toMatchObject([
    { raw: at('10:31:00', 'z') },
  ]);
});

test('an entry too long for memory is searched to its end, and its raw text is whole', () => {
  const { file, entries, out } = commandLine();
  const long = at('10:00:01', `${'é'.repeat(5e6)} END`);
  file('a.log', lines(at('10:00:00', 'a'), long, at('10:00:02', 'b')));
  const [entry, ...others] = entries('a.log', '-q', '/é END$/');
  expect([entry.raw === long, entry.cut, others]).toEqual([true, true, []]);
  expect(out('slice', 'a.log', '-q', '/^é|é$/', '--count')).toBe('0\n');
});

test('--out keeps the mode of the file it replaces, and writes through a link', () => {
  const { file, path, out, folder } = commandLine();
  file('a.log', LOG);
  chmodSync(file('private.log', 'old'), 0o600);
  symlinkSync('private.log', path('link'));
  out('slice', 'a.log', '--tail', '1', '--out', 'link');
  expect(readFileSync(path('private.log'), 'utf8')).toBe(lines(at('10:20:00', 'e')));
  expect([statSync(path('private.log')).mode & 0o777, lstatSync(path('link')).isSymbolicLink()]).toEqual([0o600, true]);
  expect(readdirSync(folder).sort()).toEqual(['a.log', 'link', 'private.log']);
});

test('a save that runs out of disk space leaves the old file', () => {
  const { file, path, folder } = commandLine();
  file('a.log', LOG.repeat(5000));
  file('slice.log', 'precious');
  const args = [
    '-c',
    'trap "" XFSZ; ulimit -f 100; exec "$@"',
    'sh',
    process.execPath,
    KERF,
    'slice',
    'a.log',
    '--out',
    'slice.log',
  ];
  expect(spawnSync('sh', args, { cwd: folder, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Cannot write slice\.log/),
  });
  expect([readFileSync(path('slice.log'), 'utf8'), readdirSync(folder).length]).toEqual(['precious', 2]);
});

test('output redirected onto the source is refused', () => {
  const { file, run, path } = commandLine();
  const fd = openSync(file('a.log', LOG), 'a');
  expect(run(['slice', 'a.log'], { stdio: ['ignore', fd, 'pipe'] }).status).toBe(1);
  closeSync(fd);
  expect(readFileSync(path('a.log'), 'utf8')).toBe(LOG);
});

test.each([
  [['slice', 'gone.log'], 1, /gone\.log: there is no such file/],
  [['slice', 'a.log', '--out', 'no/such.log'], 1, /folder does not exist/],
  [['slice', 'a.log', '-q', 'a AND (b'], 2, /column 7.*\n {2}a AND \(b\n {8}\^/],
  [['slice', 'a.log', '--last', 'week'], 2, /"week".*--last/],
  [['slice', 'a.log', '--span', '5m'], 2, /--around/],
  [['slice', 'a.log', '--head', '-1'], 2, /whole number/],
  [['slice', 'a.log', '--count', '-f'], 2, /--count.*--follow/],
  [['slice', 'a.log', '--sinse', '10:00'], 2, /Did you mean --since/],
  [['info', 'a.log', '--format', 'nope'], 2, /"nope"/],
  [['info', 'a.log', '--time-format', '%Q'], 2, /%Q/],
  [['info'], 2, /source/],
  [['inf', 'a.log'], 2, /no command or file "inf"/],
])('%j ends with %i and its cause', (args, status, cause) => {
  const { file, run } = commandLine();
  file('a.log', LOG);
  expect(run(args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(cause) });
});

test('a runaway regular expression is stopped with a message', () => {
  const { file, run } = commandLine();
  const result = run(['slice', file('a.log', lines(at('10:00:00', `${'a'.repeat(64)}!`))), '-q', '/(a+)+$/']);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/regular expression/) });
});

test('follow honours the filter, and gives a late trace whole and once', async () => {
  const { file, start } = commandLine();
  const path = file('a.log', lines(at('10:00:00', 'old disk'), at('10:00:01', 'last disk')));
  const raw = start('slice', 'a.log', '-f', '--tail', '1', '-q', 'disk');
  const jsonl = start('slice', 'a.log', '-f', '--tail', '1', '-q', 'disk', '-o', 'jsonl');
  async function append(text, awaited) {
    appendFileSync(path, text);
    await eventually(() =>
      expect([raw.stdout, jsonl.stdout]).toEqual([expect.stringContaining(awaited), expect.stringContaining(awaited)]),
    );
  }
  await append('', 'last disk');
  await append(lines('\tat One', at('10:00:02', 'other'), at('10:00:03', 'failed')), 'One');
  await append(lines('Caused by: disk', at('10:00:04', 'quiet')), 'Caused');
  expect(raw.stdout).toBe(lines(at('10:00:01', 'last disk'), '\tat One', at('10:00:03', 'failed'), 'Caused by: disk'));
  expect(parseLines(jsonl.stdout).map(({ message, revised }) => [message, revised])).toEqual([
    ['last disk', undefined],
    ['last disk\n\tat One', true],
    ['failed\nCaused by: disk', undefined],
  ]);
});

test('follow with --head stops by itself', async () => {
  const { file, start } = commandLine();
  const path = file('a.log', lines(at('10:00:00', 'a')));
  const running = start('slice', 'a.log', '-f', '--head', '2');
  await eventually(() => expect(running.stdout).not.toBe(''));
  appendFileSync(path, lines(at('10:00:01', 'b'), at('10:00:02', 'c')));
  expect([await running.closed, running.stdout]).toEqual([0, lines(at('10:00:00', 'a'), at('10:00:01', 'b'))]);
});

test('what --tail left out does not come later, when its file grows', async () => {
  const { file, start } = commandLine();
  const older = file('a.log', lines(at('10:00:00', 'left out')));
  const running = start('slice', older, file('b.log', lines(at('10:00:01', 'b'))), '-f', '--tail', '1');
  await eventually(() => expect(running.stdout).not.toBe(''));
  appendFileSync(older, lines(at('10:00:02', 'c')));
  await eventually(() => expect(running.stdout).toContain('10:00:02'));
  expect(running.stdout).toBe(lines(at('10:00:01', 'b'), at('10:00:02', 'c')));
});
