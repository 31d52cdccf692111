import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compareGenerations, readRotatedName } from '../../../shared/source/rotated-names.ts';
import { KERF, commandLine } from '../../support/command.js';
import { connectEngine } from '../../support/engine.js';
import { SECOND, START } from '../../support/arbitrary-logs.js';
import { lines, scratch } from '../../support/scratch.js';

const at = (second, text) => lines(`${new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString()} INFO ${text}`);
const BINARY = Buffer.from(Array.from({ length: 4096 }, (_, i) => (i * 37) % 251));

test.each([
  ['app.log', ['app.log.10.gz', 'app.log.2.zst', 'app.log.1', 'app.log']],
  ['syslog', ['syslog.2.gz', 'syslog.1', 'syslog']],
  ['app.log', ['app.log-20251231.gz', 'app.log-20260101', 'app.log']],
  ['app.log', ['app.log.2026-03-01_09', 'app.log.2026-03-01_10', 'app.log']],
  ['app.log', ['app.2026-03-01.2.log.gz', 'app.2026-03-01.10.log', 'app.2026-03-02.0.log', 'app.log']],
  ['app.log', ['app.2.log', 'app.1.log', 'app.log']],
  ['*.log', ['2026-02-28.log', '2026-03-01.log']],
])('%s has the generations %j', (base, names) => {
  const read = names.toReversed().map((name) => ({ name, ...readRotatedName(name, (other) => names.includes(other)) }));
  expect(read.map((each) => each.base)).toEqual(names.map(() => base));
  expect(read.sort(compareGenerations).map((each) => each.name)).toEqual(names);
});

test.each(['worker-1.log', 'worker.1.log', '7.log', '10.0.0.2', 'build-12345678.log'])(
  '%s is a log of its own',
  (name) => {
    expect(readRotatedName(name, () => false)).toMatchObject({ base: name, count: 0 });
  },
);

function tree() {
  const box = commandLine();
  box.file('logs/web/app.log', at(4, 'd'));
  box.file('logs/web/app.log.1.gz', gzipSync(at(1, 'a')));
  box.file('logs/db/app.log', at(2, 'b'));
  box.file('logs/db/old/slow.txt', at(3, 'c'));
  box.file('logs/.git/HEAD', at(0, 'hidden'));
  box.file('logs/core', BINARY);
  symlinkSync('..', box.path('logs/web/loop'));
  symlinkSync('nowhere', box.path('logs/dangling.log'));
  return box;
}

test.each([
  [['logs'], 'abcd'],
  [['logs', 'logs/db', './logs/db/app.log'], 'abcd'],
  [['logs', '--include', '*.log', '--include', '*.txt'], 'bcd'],
  [['logs', '--exclude', 'old', '--exclude', 'web/*.gz'], 'bd'],
  [['logs/*/app.log'], 'bd'],
  [['logs/**/*.{txt,gz}'], 'ac'],
  [['logs', '-q', 'source=web/app.log'], 'ad'],
  [['logs', '--shift', 'web/app.log=+1.5s', '--tail', '3'], 'acd'],
])('%j gives "%s"', (args, expected) => {
  expect(
    tree()
      .entries(...args)
      .map((entry) => entry.message)
      .join(''),
  ).toBe(expected);
});

test('files of one name are distinguished, and a binary one is skipped with a note', () => {
  const { run, entries } = tree();
  expect(entries('logs/web/app.log', 'logs/db/app.log').map((entry) => entry.source)).toEqual([
    'db/app.log',
    'web/app.log',
  ]);
  expect(run(['slice', 'logs', '--count'])).toMatchObject({
    status: 0,
    stdout: '4\n',
    stderr: 'kerf: warning: Skipped as binary: core.\n',
  });
});

test('a file that cannot be read is named, the rest go on, and the command fails', () => {
  const { run } = tree();
  const failure = { status: 1, stdout: at(2, 'b'), stderr: expect.stringMatching(/gone\.log: there is no such file/) };
  expect(run(['slice', 'gone.log', 'logs/db/app.log'])).toMatchObject(failure);
  expect(run(['slice', 'logs/*.none'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no log to read in logs\/\*\.none/),
  });
  expect(run(['slice', 'logs', '--shift', 'nope=1s'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"nope".*db\/app\.log/),
  });
});

test('text with no timestamps keeps the order of its generations, and a file being compressed is read once', () => {
  const { file, out } = commandLine();
  for (const [name, text] of Object.entries({
    'run.log': 'c\n',
    'run.log.1': 'b\n',
    'run.log.1.gz': gzipSync('b\n'),
    'run.log.10': 'a\n',
  }))
    file(`logs/${name}`, text);
  expect(out('slice', 'logs')).toBe('a\nb\nc\n');
  expect(out('slice', 'logs/run.log', 'logs/run.log.1', 'logs/run.log.10')).toBe('a\nb\nc\n');
});

test('more files than may be open at once are all read, by workers too', () => {
  const { file, folder } = commandLine();
  for (let n = 0; n < 300; n++) file(`logs/${n}.log`, at(299 - n, `${'x'.repeat(1e5)} m${299 - n}`));
  const args = ['-c', 'ulimit -n 160; exec "$@"', 'sh', process.execPath, KERF, 'slice', 'logs'];
  const { stdout, stderr } = spawnSync('sh', args, { cwd: folder, encoding: 'latin1', maxBuffer: 2 ** 26 });
  expect([stderr, stdout.match(/m\d+/g)]).toEqual(['', Array.from({ length: 300 }, (_, n) => `m${n}`)]);
});

test('a source can be switched off, and its overrides are remembered', async () => {
  const { file } = scratch();
  const paths = [file('a.log', at(1, 'a') + at(3, 'c')), file('b.log', '2026-03-01 10:00:02 INFO b\n')];
  const engine = connectEngine();
  const shown = async (log, hidden) => {
    const { id } = await engine.call('openView', { log, query: '', range: null, hidden });
    return (await engine.allRows(id)).map((row) => row.message).join('');
  };
  const log = await engine.openLog(...paths);
  expect([await shown(log, []), await shown(log, [0]), await shown(log, [0, 1])]).toEqual(['abc', 'b', '']);

  const wishes = { zone: '+01:00', shift: 3605 * SECOND };
  expect(await engine.call('changeReading', { log, set: 1, wishes })).toMatchObject({
    generation: 1,
    last: START + 7 * SECOND,
  });
  await expect(engine.call('changeReading', { log, set: 1, wishes: { zone: 'Mars/Base' } })).rejects.toThrow(
    /Mars\/Base/,
  );
  expect([await shown(log), await shown(await engine.openLog(...paths))]).toEqual(['acb', 'acb']);
  await engine.call('changeReading', { log, set: 1, wishes: {} });
  expect(await shown(await engine.openLog(...paths))).toBe('abc');
});

test('another encoding reads the same file anew', async () => {
  const engine = connectEngine();
  const log = await engine.openLog(scratch().file('a.log', at(1, 'é')));
  const view = await engine.openView(log);
  await engine.call('changeReading', { log, set: 0, wishes: { encoding: 'windows-1252' } });
  expect((await engine.allRows(view)).map((row) => row.message)).toEqual(['Ã©']);
  await expect(engine.call('changeReading', { log, set: 0, wishes: { encoding: 'klingon' } })).rejects.toThrow(
    /klingon/,
  );
  expect((await engine.allRows(view)).length).toBe(1);
});
