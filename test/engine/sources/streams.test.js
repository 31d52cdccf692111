import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const at = (second, text) => lines(`2026-03-01T10:00:0${second}Z INFO ${text}`);

/** An ended process that nobody has collected yet still has a number. */
function isRunning(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).trim().startsWith('Z');
  } catch (error) {
    if (error.status !== 1) throw error;
    return false;
  }
}

test.each([
  ['text', Buffer.from(at(1, 'a') + at(3, 'c'))],
  ['gzip', gzipSync(at(1, 'a') + at(3, 'c'))],
  ['UTF-16', Buffer.from(`\uFEFF${at(1, 'a')}${at(3, 'c')}`, 'utf16le')],
])('%s on standard input merges with a file, and takes a range', (_kind, input) => {
  const { file, run } = commandLine();
  expect(run(['slice', '-', file('b.log', at(2, 'b')), '--since', '10:00:02'], { input }).stdout).toBe(
    at(2, 'b') + at(3, 'c'),
  );
});

test('a pipe is filtered as it comes, to its last unfinished line', async () => {
  const running = commandLine().start('slice', '-', '-q', 'keep');
  running.child.stdin.write(at(1, 'keep') + at(2, 'drop'));
  await eventually(() => expect(running.stdout).toBe(at(1, 'keep')));
  running.child.stdin.end(`${at(3, 'keep')}\tat End`);
  expect([await running.closed, running.stdout]).toEqual([0, `${at(1, 'keep')}${at(3, 'keep')}\tat End`]);
});

test('a followed named pipe outlasts its writers', async () => {
  const { path, start } = commandLine();
  execFileSync('mkfifo', [path('pipe')]);
  const running = start('slice', 'pipe', '-f');
  for (const second of [1, 2]) {
    await writeFile(path('pipe'), at(second, 'a'));
    await eventually(() => expect(running.stdout).toContain(at(second, 'a')));
  }
});

test('a failed command gives its output, its errors and its status', () => {
  const { file, run } = commandLine();
  const result = run(['slice', '--command', `cat ${file('a.log', at(1, 'a'))}; echo broken >&2; exit 3`]);
  expect(result).toMatchObject({
    status: 1,
    stdout: at(1, 'a'),
    stderr: expect.stringMatching(/^broken\nkerf: .*exited with status 3\.\n$/),
  });
});

test('a full spool stops the stream and says so', () => {
  const result = commandLine().run(['slice', '--command', 'yes', '--count'], { env: { KERF_SPOOL_LIMIT: '1MB' } });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/spool limit.*nothing after it was read/) });
});

test("a command's whole process group ends when Kerf is killed", async () => {
  const running = commandLine().start('slice', '--command', '(trap "" TERM; exec sleep 100) & echo $!; wait', '-f');
  await eventually(() => expect(running.stdout).toMatch(/^\d+\n$/));
  expect(isRunning(running.stdout.trim())).toBe(true);
  running.child.kill('SIGKILL');
  await eventually(() => expect(isRunning(running.stdout.trim())).toBe(false));
});

test('in the window a command shows how it ended, can be run again, and ends with its tab', async () => {
  const { path } = scratch();
  const engine = connectEngine();
  const command = `if [ -e ${path('ran')} ]; then echo $$ > ${path('pid')}; echo second; exec sleep 100; fi; touch ${path('ran')}; printf first; echo oops >&2; exit 4`;
  const { id: log } = await engine.call('openLog', { paths: [], commands: [command] });
  const view = await engine.openView(log);
  const failed = {
    status: 'failed',
    failure: expect.stringMatching(/status 4/),
    failureCause: expect.stringMatching(/status 4/),
    errorText: 'oops\n',
  };
  await eventually(() => expect(engine.state(log).sets[0].stream).toMatchObject(failed));

  await engine.call('controlStream', { log, set: 0, action: 'restart' });
  await eventually(async () =>
    expect((await engine.allRows(view)).map((row) => row.message)).toEqual(['first', 'second']),
  );
  await engine.call('closeLog', { log });
  await eventually(() => expect(isRunning(readFileSync(path('pid'), 'utf8').trim())).toBe(false));
});

test('a path is never run as a command', async () => {
  const { path } = scratch();
  await expect(connectEngine().openLog(`$(touch ${path('planted')})`)).rejects.toThrow(/no such file/);
  expect(existsSync(path('planted'))).toBe(false);
});
