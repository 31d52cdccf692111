import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { IPC } from '../../electron/main/ipc-channels.ts';
import { launchPaths } from '../../electron/main/launch-paths.ts';
import { scratchFolder } from '../support/scratch-folder.js';
import { testShell } from './test-shell.js';

function isPrevented(emitter, name, details, ...rest) {
  const event = { preventDefault: vi.fn(), ...details };
  emitter.emit(name, event, ...rest);
  return event.preventDefault.mock.calls.length > 0;
}

describe('confinement', () => {
  test('the page is sandboxed and isolated, and shown once painted', async () => {
    const { window } = await testShell();
    expect(window.options.webPreferences).toMatchObject({
      preload: '/built/preload.cjs',
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect([window.url, window.shown]).toEqual(['app://kerf/', false]);
    window.emit('ready-to-show');
    expect(window.shown).toBe(true);
  });

  test("app:// gives the window's files under a strict policy, and nothing else", async () => {
    const { state } = await testShell();
    expect(state.schemes).toEqual([
      { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
    ]);
    const get = (url) => state.protocols.get('app')({ url });
    const page = await get('app://kerf/');
    expect(await page.text()).toBe('<p>page');
    expect(page.headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'; script-src 'self';/);
    expect((await get('app://kerf/assets/a.js')).headers.get('Content-Type')).toMatch(/^text\/javascript/);
    for (const url of ['app://other/', 'app://kerf/assets/..%2Findex.html', 'app://kerf/missing.js']) {
      expect((await get(url)).status, url).toBe(404);
    }
  });

  test('the page may reload, but not leave, open windows or embed others', async () => {
    const { webContents } = (await testShell()).window;
    expect(isPrevented(webContents, 'will-navigate', { url: 'app://kerf/' })).toBe(false);
    for (const url of ['https://other.example/', 'file:///logs/a.log', 'app://kerf.other/', 'app://kerf/a.js', '']) {
      for (const event of ['will-navigate', 'will-frame-navigate', 'will-redirect']) {
        expect(isPrevented(webContents, event, { url }), `${event} ${url}`).toBe(true);
      }
    }
    expect(isPrevented(webContents, 'will-attach-webview')).toBe(true);
    expect(webContents.openHandler()).toEqual({ action: 'deny' });
  });

  test.each([
    ['clipboard-sanitized-write', true],
    ['notifications', true],
    ['clipboard-read', false],
    ['media', false],
    ['openExternal', false],
  ])('permission for %s: %s', async (permission, granted) => {
    const { permissions } = (await testShell()).state;
    const answer = vi.fn();
    for (const requestingUrl of ['app://kerf/', 'https://other.example/']) {
      permissions.request(null, permission, answer, { requestingUrl });
    }
    expect(answer.mock.calls).toEqual([[granted], [false]]);
    const origins = ['app://kerf', 'app://kerf/', 'https://other.example/', ''];
    expect(origins.map((origin) => permissions.check(null, permission, origin))).toEqual([
      granted,
      granted,
      false,
      false,
    ]);
  });

  test('no spelling dictionary is fetched', async () => {
    expect((await testShell()).state.checksSpelling).toBe(false);
  });

  test('under Wayland the window shows once loaded, and a reload leaves it alone', async () => {
    const { window } = await testShell({ wayland: true });
    window.webContents.emit('did-finish-load');
    expect(window.shown).toBe(true);
    window.shown = false;
    window.webContents.emit('did-finish-load');
    expect(window.shown).toBe(false);
  });

  test.each([
    ['another window', { sender: {} }],
    ['a foreign page', { senderFrame: { url: 'https://other.example/', parent: null } }],
    ['an inner frame', { senderFrame: { url: 'app://kerf/', parent: {} } }],
    ['a frame that is gone', { senderFrame: null }],
  ])('%s gets neither the engine nor a dialog', async (_title, difference) => {
    const { window, ipcMain, state, engine } = await testShell();
    const event = { sender: window.webContents, senderFrame: { url: window.url, parent: null }, ...difference };
    ipcMain.emit(IPC.connect, event);
    expect(state.handlers.size).toBe(2);
    for (const handler of state.handlers.values())
      await expect(handler(event, 'a.log')).rejects.toThrow('Only the page');
    expect([engine.connections, state.dialogs]).toEqual([[], []]);
  });
});

describe('the relay', () => {
  test('carries a call and its result, and drops what is no message', async () => {
    const { loadPage, engine } = await testShell();
    const { client, host } = await loadPage();
    host.channel.send(null);
    expect(await client.call('listFolder', { path: '/logs' })).toEqual({ path: '/logs' });
    expect(engine.connections[0].received).toHaveLength(1);
  });

  test('tells the page when the engine stops', async () => {
    const { loadPage, engine } = await testShell();
    const { client } = await loadPage();
    engine.connections[0].die();
    await new Promise((resolve) => client.onClose(resolve));
    await expect(client.call('readSettings', null)).rejects.toThrow('connection to the engine is lost');
  });

  test("a reload closes the old page's channel, and opens the paths again", async () => {
    const { loadPage, engine, app } = await testShell({ launch: { paths: ['/logs/a.log'] } });
    await loadPage();
    const { client, opened } = await loadPage();
    expect(await client.call('listFolder', { path: '/' })).toEqual({ path: '/' });
    expect(engine.connections.map(({ closed }) => closed)).toEqual([true, false]);
    app.emit('second-instance', {}, [], '/', { paths: ['/logs/b.log'] });
    await expect.poll(() => opened).toEqual([['/logs/a.log'], ['/logs/b.log']]);
  });

  test('a page that goes away closes its channel', async () => {
    const { loadPage, engine } = await testShell();
    (await loadPage()).host.channel.close();
    await expect.poll(() => engine.connections[0].closed).toBe(true);
  });

  test.each([
    ['reloaded', 0, { reloads: 1, quit: false }],
    ['closed', 1, { reloads: 0, quit: true }],
  ])('a crashed page can be %s', async (_title, button, outcome) => {
    const { loadPage, window, state, engine } = await testShell();
    await loadPage();
    state.choice.button = button;
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await expect.poll(() => ({ reloads: window.webContents.reloads, quit: state.quit })).toEqual(outcome);
    expect(engine.connections[0].closed).toBe(true);
  });
});

describe('files', () => {
  test.each([
    [['kerf', 'a.log', '/b.log'], false, ['/here/a.log', '/b.log']],
    [['electron', '--inspect=0', '/app', '--no-sandbox', 'a.log'], true, ['/here/a.log']],
    [['electron', '/app', '--', '-a.log', '--'], true, ['/here/-a.log', '/here/--']],
    [['kerf', '-psn_0_1', 'file:///logs/a%20b.log', 'file://far/c'], false, ['/logs/a b.log', 'file://far/c']],
    [['electron', '.'], true, []],
  ])('the command line %j', (argv, defaultApp, paths) => {
    expect(launchPaths(argv, defaultApp, '/here')).toEqual(paths);
  });

  test('no path is lost that comes before the app is ready or the page listens', async () => {
    const beforeReady = (app) => expect(isPrevented(app, 'open-file', {}, '/logs/b.log')).toBe(true);
    const { loadPage, state } = await testShell({ launch: { paths: ['/logs/a.log'] }, beforeReady });
    expect((await loadPage()).opened).toEqual([['/logs/a.log'], ['/logs/b.log']]);
    expect(state.windows).toHaveLength(1);
  });

  test('a dropped file is read in place, and one that is on no disk is refused', async () => {
    const { host } = await (await testShell()).loadPage();
    expect(await host.pathOfFile({ name: 'a.log', diskPath: '/logs/a.log' }, {})).toBe('/logs/a.log');
    await expect(host.pathOfFile({ name: 'b.log' }, {})).rejects.toThrow('b.log is not a file on a disk');
  });

  test('each dialog starts where it was last used, and can be backed out of', async () => {
    const { loadPage, state } = await testShell();
    const { host } = await loadPage();
    state.choice.paths = ['/logs/a.log', '/logs/b.log'];
    expect(await host.pickPaths()).toEqual(['/logs/a.log', '/logs/b.log']);
    state.choice.paths = ['/saved/s.log'];
    expect(await host.chooseSaveTarget('a-slice.log')).toMatchObject({ path: '/saved/s.log' });
    state.choice.paths = [];
    expect([await host.pickPaths(), await host.chooseSaveTarget('../b.log')]).toEqual([[], null]);
    const folders = state.dialogs.map(({ defaultPath }) => defaultPath);
    expect(folders).toEqual(['/start', '/start/a-slice.log', '/logs', '/saved/b.log']);
  });
});

describe('the life of the app', () => {
  test('a second instance hands over its paths and ends, with no window and no engine', async () => {
    const { state, launchEngine } = await testShell({ firstInstance: false, launch: { paths: ['/logs/a.log'] } });
    expect(state).toMatchObject({ quit: true, lockData: { paths: ['/logs/a.log'] }, windows: [] });
    expect(launchEngine).not.toHaveBeenCalled();
  });

  test('the first instance comes to the front, also when it is handed nothing', async () => {
    const { app, window, loadPage } = await testShell();
    const { opened } = await loadPage();
    window.minimized = true;
    app.emit('second-instance', {}, ['kerf', 'ignored.log'], '/', null);
    await expect.poll(() => [window.minimized, window.focused]).toEqual([false, true]);
    expect(opened).toEqual([]);
  });

  test("KERF_HOME holds Electron's own files too", async () => {
    const configFolder = scratchFolder();
    const { state } = await testShell({ configFolder });
    expect(state.paths.userData).toBe(join(configFolder, 'desktop'));
    expect(existsSync(state.paths.userData)).toBe(true);
  });

  test('closing the window closes its logs and quits, which stops the engine', async () => {
    const { app, window, state, engine, loadPage } = await testShell();
    await loadPage();
    window.close();
    app.emit('will-quit');
    expect([engine.connections[0].closed, state.quit, engine.stopped]).toEqual([true, true, true]);
  });

  test('on macOS the app outlives its window, and a file brings a new one', async () => {
    const { app, window, state, loadPage } = await testShell({ mac: true, launch: { paths: ['/logs/a.log'] } });
    window.close();
    expect(state.quit).toBe(false);
    isPrevented(app, 'open-file', {}, '/logs/b.log');
    await expect.poll(() => state.windows.length).toBe(1);
    expect((await loadPage()).opened).toEqual([['/logs/b.log']]);
  });
});
