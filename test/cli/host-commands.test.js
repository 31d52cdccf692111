// `kerf serve` and plain `kerf`, as built, with the real engine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { ROOT } from '../../build/project.mjs';
import { EngineClient } from '../../shared/api/client.ts';
import { scratchFolder } from '../support/scratch-folder.js';

const KERF = join(ROOT, 'dist/node/kerf.cjs');

function start(args, { env, script = KERF, cwd } = {}) {
  const folder = scratchFolder({ 'a.log': '2026-03-01 10:00:00 INFO shop - started\n' });
  const temporary = scratchFolder();
  const child = spawn(process.execPath, [script, ...args], {
    cwd: cwd ?? folder,
    env: { PATH: process.env.PATH, KERF_HOME: join(folder, 'home'), TMPDIR: temporary, INIT_CWD: folder, ...env },
  });
  const running = { child, folder, temporary, stdout: '', stderr: '', closed: once(child, 'close') };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (running[name] += text));
  running.url = Promise.race([once(child.stdout, 'data'), running.closed]).then(() => running.stdout.trim());
  onTestFinished(() => (child.kill('SIGKILL'), running.closed));
  return running;
}

const firstPaths = async (running) => (await fetch(`${await running.url}api/launch`)).json().then(({ paths }) => paths);

async function connectClient(url) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}api/socket`);
  await once(socket, 'open');
  return new EngineClient({
    send: (message) => socket.send(JSON.stringify(message)),
    listen: (onMessage, onClose) => socket.on('message', (text) => onMessage(JSON.parse(text))).on('close', onClose),
  });
}

test('serve prints one line, and its engine outlives calls that make no sense', async () => {
  const running = start(['serve', 'a.log', '--port', '0']);
  const paths = await firstPaths(running);
  expect(running.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{40}\/\n$/);
  const client = await connectClient(await running.url);
  for (const method of ['nothing', 'constructor', 'toString', 'openLog', 'readRows']) {
    await expect(client.call(method, null), method).rejects.toThrow();
  }
  expect((await client.call('openLog', { paths })).sources[0].path).toBe(join(running.folder, 'a.log'));
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s stops serve with a log open, and removes the uploads',
  async (signal) => {
    const running = start(['serve', '--port', '0']);
    const url = await running.url;
    const reply = await fetch(`${url}api/upload?name=a.log&modified=0`, { method: 'PUT', body: 'line\n' });
    await (await connectClient(url)).call('openLog', { paths: [await reply.json()] });
    expect(readdirSync(running.temporary)).not.toEqual([]);
    running.child.kill(signal);
    expect(await running.closed).toEqual([0, null]);
    expect([running.stderr, readdirSync(running.temporary)]).toEqual(['', []]);
  },
);

test('a source that is not there is named in the terminal too, unless it is a glob', async () => {
  const running = start(['serve', 'a.log', 'b.log', '*.gz']);
  await running.url;
  running.child.kill();
  await running.closed;
  expect(running.stderr).toBe('kerf: warning: Cannot read b.log: there is no such file. Check the path.\n');
});

test('serve ends with a message when its port is in use', async () => {
  const { port } = new URL(await start(['serve', '--port', '0']).url);
  const second = start(['serve', '--port', port]);
  expect(await second.closed).toEqual([1, null]);
  expect(second.stderr).toContain(`Port ${port} is in use`);
});

test('with no display, kerf says so and serves, without trying for Electron', async () => {
  const running = start(['a.log'], { env: { SSH_CONNECTION: 'a b c d' } });
  expect(await firstPaths(running)).toEqual([join(running.folder, 'a.log')]);
  expect(running.stderr).toMatch(/^kerf: There is no display.*\nkerf: Serving the window/);
});

test.each([
  ['opens the window', 'echo "$@"', (stdout, path) => expect(stdout.endsWith(` -- ${path}`)).toBe(true)],
  ['serves when Electron fails', 'exit 1', (stdout) => expect(stdout).toMatch(/^http:/)],
])('with a display, kerf %s', async (_title, script, check) => {
  const names = ['electron', 'Electron.app/Contents/MacOS/Electron'];
  const electron = scratchFolder(Object.fromEntries(names.map((name) => [name, `#!/bin/sh\n${script}`])));
  const running = start(['a.log'], { env: { DISPLAY: 'unused', ELECTRON_OVERRIDE_DIST_PATH: electron } });
  check(await running.url, join(running.folder, 'a.log'));
});

test('npm start takes a relative path from where the user stands', async () => {
  const running = start(['serve', 'a.log', '--port', '0'], { script: join(ROOT, 'build/start.mjs'), cwd: ROOT });
  expect(await firstPaths(running)).toEqual([join(running.folder, 'a.log')]);
});
