import { onTestFinished, vi } from 'vitest';
import { exposeBridge } from '../../electron/main/expose-bridge.ts';
import { startShell } from '../../electron/main/start-shell.ts';
import { connectHost } from '../../renderer/platform/host/connect-host.ts';
import { EngineClient } from '../../shared/api/client.ts';
import { echoEngine } from '../support/echo-engine.js';
import { electronStandIn } from './electron-stand-in.ts';
import { scratchFolder } from '../support/scratch-folder.js';

/** Runs the real preload and the window's real host in the stand-in's window, as each load of the page does. */
async function loadPage({ electron, state }) {
  const { webContents, url } = state.windows[0];
  const event = { sender: webContents, senderFrame: { url, parent: null } };
  const window = new EventTarget();
  window.postMessage = (data, _origin, ports) =>
    setImmediate(() => window.dispatchEvent(Object.assign(new Event('message'), { source: window, data, ports })));
  vi.stubGlobal('window', window);
  webContents.toPage.removeAllListeners();
  exposeBridge({
    window,
    contextBridge: { exposeInMainWorld: (name, bridge) => (window[name] = bridge) },
    webUtils: { getPathForFile: (file) => file.diskPath ?? '' },
    ipcRenderer: {
      on: (channel, listener) => webContents.toPage.on(channel, listener),
      send: (channel) => electron.ipcMain.emit(channel, event),
      invoke: (channel, argument) => state.handlers.get(channel)(event, argument),
    },
  });
  const host = await connectHost();
  onTestFinished(() => host.channel.close());
  const page = { host, client: new EngineClient(host.channel), opened: [], commands: [] };
  host.onLaunch(({ paths }) => page.opened.push(paths));
  host.onCommand((command) => page.commands.push(command));
  return page;
}

/** Starts the shell against the stand-in. `beforeReady` gets the app while it is not yet ready. */
export async function testShell({ firstInstance, beforeReady, ...options } = {}) {
  const standIn = electronStandIn({ firstInstance });
  const engine = echoEngine();
  const launchEngine = vi.fn(() => engine);
  onTestFinished(() => vi.unstubAllGlobals());
  const started = startShell(standIn.electron, {
    launch: { paths: [] },
    mac: false,
    wayland: false,
    configFolder: undefined,
    firstFolder: '/start',
    windowFolder: scratchFolder({ 'index.html': '<p>page', 'assets/a.js': 'run()' }),
    preload: '/built/preload.cjs',
    launchEngine,
    ...options,
  });
  beforeReady?.(standIn.electron.app);
  standIn.makeReady();
  await started;
  const { electron, state } = standIn;
  const menuItems = () => state.menu.flatMap((menu) => menu.submenu ?? []);
  const [window] = state.windows;
  return { ...electron, state, engine, launchEngine, window, menuItems, loadPage: () => loadPage(standIn) };
}
