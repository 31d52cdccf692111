// What a command line asks the window to open, on its way through each host.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { electronArguments } from '../../electron/cli/desktop/run-electron.ts';
import { handedOverLaunch, readLaunch } from '../../electron/main/launch-paths.ts';
import { KERF } from '../support/command.js';
import { eventually } from '../support/engine.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { testServer } from '../web/test-server.js';
import { testShell } from '../main/test-shell.js';

const LINE = '2026-03-01 10:00:00 INFO started\n';

/** With no display, plain `kerf` serves the window, which shows what it would have been given. */
function start(words, input) {
  const folder = realpathSync(scratchFolder({ 'a.log': LINE }));
  const spools = scratchFolder();
  const child = spawn(process.execPath, [KERF, ...words], {
    cwd: folder,
    env: { PATH: process.env.PATH, KERF_HOME: join(folder, 'home'), KERF_SPOOL_DIR: spools },
    stdio: [input === 'file' ? openSync(join(folder, 'a.log')) : input, 'pipe', 'ignore'],
  });
  const closed = once(child, 'close');
  onTestFinished(() => (child.kill('SIGKILL'), closed));
  const launch = once(child.stdout, 'data').then(async ([url]) =>
    (await fetch(`${String(url).trim()}api/launch`)).json(),
  );
  return { child, folder, spools, closed, launch };
}

const onLinux = test.runIf(process.platform === 'linux');

onLinux('plain kerf passes on its patterns, and leaves a pipe alone when it has a source', async () => {
  const { launch, folder, spools } = start(['.', '--include', '*.log', '--exclude', 'a*', '--exclude', 'b*'], 'pipe');
  expect(await launch).toEqual({ paths: [folder], include: ['*.log'], exclude: ['a*', 'b*'] });
  expect(readdirSync(spools)).toEqual([]);
});

onLinux('plain kerf opens nothing for /dev/null, and a redirected file in place', async () => {
  expect(await start([], 'ignore').launch).toEqual({ paths: [] });
  const { launch, folder } = start([], 'file');
  expect(await launch).toEqual({ paths: [join(folder, 'a.log')] });
});

onLinux('the copy of a pipe is private, and goes on a signal though the pipe is still open', async () => {
  const { child, launch, spools, closed } = start([], 'pipe');
  const { paths, pipe } = await launch;
  expect(pipe).toBe('implied');
  child.stdin.write(LINE);
  await eventually(() => expect(readFileSync(paths[0], 'utf8')).toBe(LINE));
  expect([statSync(paths[0]).mode & 0o777, statSync(dirname(paths[0])).mode & 0o777]).toEqual([0o600, 0o700]);
  child.kill('SIGHUP');
  expect(await closed).toEqual([0, null]);
  expect(readdirSync(spools)).toEqual([]);
});

test("a launch survives Electron's command line, whatever its paths look like", () => {
  const launch = { paths: [process.cwd()], include: ['a=b *'], exclude: ['--', '*.gz'], pipe: 'named' };
  expect(readLaunch(['electron', ...electronArguments(launch)], true, '/')).toEqual(launch);
  expect(readLaunch(['kerf', '--', '--include=x'], false, '/').include).toBeUndefined();
});

test('a second instance can hand over files and patterns, but no command', () => {
  const files = { paths: ['/logs'], exclude: ['*.gz'] };
  expect(handedOverLaunch({ ...files, commands: ['date'] })).toEqual(files);
});

test('a pipe gets a window of its own beside a running instance', async () => {
  const { state, loadPage } = await testShell({ firstInstance: false, launch: { paths: ['/copy'], pipe: 'named' } });
  expect((await loadPage()).opened).toEqual([['/copy']]);
  expect(state.quit).toBeFalsy();
});

test('the desktop asks for a folder with the dialog for folders', async () => {
  const { state, loadPage } = await testShell();
  state.choice.paths = ['/logs'];
  expect(await (await loadPage()).host.pickPaths('folder')).toEqual(['/logs']);
  expect(state.dialogs[0].properties).toEqual(['openDirectory']);
});

test("a batch's uploads share a folder that they cannot leave, and a repeated name harms nothing", async () => {
  const server = await testServer();
  const put = (name, folders) =>
    server.ask(`api/upload?${new URLSearchParams({ name, folders, batch: 'b', modified: 0 })}`, {
      method: 'PUT',
      body: name,
    });
  const first = JSON.parse((await put('a.log', '')).body);
  const second = JSON.parse((await put('b.log', '../web')).body);
  expect(dirname(dirname(dirname(second)))).toBe(dirname(first));
  expect((await put('a.log', '')).status).not.toBe(200);
  expect(readFileSync(first, 'utf8')).toBe('a.log');
});
