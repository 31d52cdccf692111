import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Launch } from '../../shared/api/launch.ts';
import type { RunningEngine } from '../engine/api/window/launch-engine.ts';
import { APP_SCHEME, answerAppRequest } from './app-protocol.ts';
import { confineContents, confineSession } from './confine-pages.ts';
import type { ElectronParts, IpcEvent } from './electron-parts.ts';
import { FileDialogs } from './file-dialogs.ts';
import { IPC } from './ipc-channels.ts';
import { handedOverLaunch } from './launch-paths.ts';
import { LogWindow } from './log-window.ts';
import { menuTemplate } from './menu.ts';

export interface ShellOptions {
  /** That of the command line. */
  launch: Launch;
  mac: boolean;
  wayland: boolean;
  /** `KERF_HOME`, if it is set. */
  configFolder: string | undefined;
  /** Where the dialogs start. */
  firstFolder: string;
  windowFolder: string;
  preload: string;
  launchEngine(): RunningEngine;
}

/** Whether this is the first instance. A later one sends its paths as data, because Electron reorders its argv. */
function claimInstance({ app }: ElectronParts, { configFolder, launch }: ShellOptions): boolean {
  if (configFolder) {
    // The lock lies in this folder too, so each configuration folder has its own instance.
    const userData = resolve(configFolder, 'desktop');
    mkdirSync(userData, { recursive: true });
    app.setPath('userData', userData);
  }
  // The copy of a pipe lasts only while the command that made it waits for this process, so that hands nothing over.
  return launch.pipe ? true : app.requestSingleInstanceLock({ ...launch });
}

/** Runs the desktop app, which has one window. Resolves once that is created, or the paths are handed over. */
export async function startShell(electron: ElectronParts, options: ShellOptions): Promise<void> {
  const { app, ipcMain, protocol, Menu } = electron;
  const { mac, wayland, preload } = options;
  if (!claimInstance(electron, options)) return app.quit();

  const engine = options.launchEngine();
  const dialogs = new FileDialogs(electron.dialog, options.firstFolder);
  let current: LogWindow | null = null;

  /** On macOS the app outlives its window, and makes another when there is something to show. */
  const logWindow = (): LogWindow =>
    (current ??= new LogWindow(electron, { preload, mac, wayland, onClosed: () => (current = null) }));

  function senderOf(event: IpcEvent): LogWindow {
    if (!current?.isSender(event)) throw new Error('Only the page of Kerf may ask this.');
    return current;
  }

  async function show(launch: Launch): Promise<void> {
    await ready;
    logWindow().open(launch);
    logWindow().raise();
  }

  // Electron needs all of this before it is ready, so nothing above the last line may wait.
  protocol.registerSchemesAsPrivileged([APP_SCHEME]);
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void show({ paths: [path] });
  });
  app.on('second-instance', (_event, _argv, _folder, data) => void show(handedOverLaunch(data)));
  app.on('activate', () => void show({ paths: [] }));
  app.on('window-all-closed', () => {
    if (!mac || options.launch.pipe) app.quit();
  });
  app.on('will-quit', () => void engine.stop());

  ipcMain.on(IPC.connect, (event) => {
    if (current?.isSender(event)) current.connect(engine.connect());
  });
  ipcMain.on(IPC.raise, (event) => {
    if (current?.isSender(event)) current.raise();
  });
  ipcMain.handle(IPC.pickPaths, async (event, kind) => dialogs.pickPaths(senderOf(event).window, kind === 'folder'));
  ipcMain.handle(IPC.pickSavePath, async (event, name) => dialogs.pickSavePath(senderOf(event).window, String(name)));

  const ready = app.whenReady().then(() => {
    protocol.handle(APP_SCHEME.scheme, ({ url }) => answerAppRequest(options.windowFolder, url));
    confineSession(electron.session.defaultSession);
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(mac, (command) => logWindow().run(command))));
    logWindow().open(options.launch);
  });
  await ready;
}
