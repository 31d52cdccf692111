// The browser's host and the server in a real browser, on a page that holds nothing else.
import { test as base, expect } from '@playwright/test';
import { once } from 'node:events';
import {
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { connect, createServer } from 'node:net';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { ROOT } from '../../build/project.mjs';
import { startServer } from '../../electron/web/start-server.ts';
import { echoEngine } from '../support/echo-engine.js';

const PAGE = '<!doctype html><input type="file"><script src="host.js"></script>';

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  server: async ({}, provide, testInfo) => {
    const [windowFolder, temporaryFolder] = ['window', 'temporary'].map((name) => testInfo.outputPath(name));
    await build({
      input: join(ROOT, 'renderer/platform/host/connect-host.ts'),
      output: { file: join(windowFolder, 'host.js'), format: 'iife', name: 'kerf' },
    });
    writeFileSync(join(windowFolder, 'index.html'), PAGE);
    mkdirSync(temporaryFolder);
    const { connect: connectEngine } = echoEngine();
    const server = await startServer({
      port: 0,
      launch: { paths: ['/logs/a.log'] },
      connectEngine,
      windowFolder,
      temporaryFolder,
    });
    const storedLogs = () => readdirSync(temporaryFolder, { recursive: true }).filter((name) => name.endsWith('.log'));
    await provide({ ...server, storedLogs });
    server.close();
  },
});

async function openHost(page, url) {
  await page.goto(url);
  await page.evaluate(async () => (window.host = await window.kerf.connectHost()));
}

async function chooseFile(page, name, prepare) {
  const path = test.info().outputPath(name);
  writeFileSync(path, 'Jan  1 00:00:02 h1 cron[7]: a\n');
  prepare?.(path);
  await page.locator('input').setInputFiles(path);
  return path;
}

function upload(page, { cancel = false } = {}) {
  return page.evaluate(async (cancelling) => {
    const controller = new AbortController();
    const progress = [];
    const onProgress = ({ done }) => (cancelling ? controller.abort() : progress.push(done));
    const [file] = document.querySelector('input').files;
    return window.host.pathOfFile(file, { signal: controller.signal, onProgress }).then(
      (path) => ({ path, progress }),
      ({ kind, message }) => ({ kind, message }),
    );
  }, cancel);
}

test('through a tunnel from another port, the socket, the paths and an upload all work', async ({ page, server }) => {
  const url = new URL(server.url);
  const serverPort = Number(url.port);
  const tunnel = createServer((near) => {
    const far = connect(serverPort, '127.0.0.1');
    near
      .on('error', () => far.destroy())
      .pipe(far.on('error', () => near.destroy()))
      .pipe(near);
  }).unref();
  await once(tunnel.listen(0, '127.0.0.1'), 'listening');
  url.host = `localhost:${tunnel.address().port}`;
  await openHost(page, url.href);

  expect(await page.evaluate(() => new Promise(window.host.onLaunch))).toEqual({ paths: ['/logs/a.log'] });
  const reply = await page.evaluate(() => {
    window.host.channel.send({ kind: 'call', id: 1, method: 'listFolder', params: { path: '/' } });
    return new Promise((resolve) => window.host.channel.listen(resolve, () => {}));
  });
  expect(reply).toEqual({ kind: 'result', id: 1, result: { path: '/' } });

  const modified = new Date('2024-01-02T00:00:00Z');
  const original = await chooseFile(page, 'é + a&b.log', (path) => utimesSync(path, modified, modified));
  const { path, progress } = await upload(page);
  expect([basename(path), statSync(path).mtime, progress.at(-1)]).toEqual(['é + a&b.log', modified, 1]);
  expect(readFileSync(path)).toEqual(readFileSync(original));
  tunnel.close();
});

test('a cancelled upload leaves nothing', async ({ page, server }) => {
  await openHost(page, server.url);
  const network = await page.context().newCDPSession(page);
  await network.send('Network.enable');
  const slow = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 1e6 };
  await network.send('Network.emulateNetworkConditions', slow);
  await chooseFile(page, 'large.log', (path) => truncateSync(path, 30e6));
  expect(await upload(page, { cancel: true })).toMatchObject({ kind: 'cancelled' });
  await expect.poll(server.storedLogs).toEqual([]);
  await network.detach();
});

test('a failed upload names its cause: the file, or the server', async ({ page, server }) => {
  await openHost(page, server.url);
  const path = await chooseFile(page, 'gone.log');
  await page.evaluate(() => document.querySelector('input').files[0].size);
  rmSync(path);
  expect((await upload(page)).message).toContain('The browser cannot read gone.log');

  await chooseFile(page, 'a.log');
  server.close();
  expect((await upload(page)).message).toContain('`kerf serve` does not answer');
});

test('a slice is downloaded under its name, and then removed', async ({ page, server }) => {
  await openHost(page, server.url);
  const target = await page.evaluateHandle(() => window.host.chooseSaveTarget('Zoë slice.log'));
  writeFileSync(await target.evaluate(({ path }) => path), 'a\r\nb');
  const [download] = await Promise.all([page.waitForEvent('download'), target.evaluate(({ deliver }) => deliver())]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'Zoë slice.log',
    'a\r\nb',
  ]);
  await expect.poll(server.storedLogs).toEqual([]);
});

test('a script that finds its way into the page does not run', async ({ page, server }) => {
  await page.goto(server.url);
  const directive = await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
    return new Promise((resolve) =>
      document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective)),
    );
  });
  expect([directive, await page.title()]).toEqual(['script-src-elem', '']);
});
