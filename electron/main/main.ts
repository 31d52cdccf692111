import { BrowserWindow, Menu, MessageChannelMain, app, dialog, ipcMain, protocol, session } from 'electron';
import { homedir } from 'node:os';
import { preloadScript, windowFolder } from '../engine/api/host/installation.ts';
import { launchEngine } from '../engine/api/window/launch-engine.ts';
import type { ElectronParts } from './electron-parts.ts';
import { readLaunch } from './launch-paths.ts';
import { startShell } from './start-shell.ts';

const electron: ElectronParts<BrowserWindow> = {
  app,
  BrowserWindow,
  Menu,
  MessageChannelMain,
  dialog,
  ipcMain,
  protocol,
  session,
};
const folder = process.cwd();

// Windows shows notifications only under the id of the installer's shortcut, which is `appId` in build/app/config.mjs.
if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? 'kerf.log-viewer' : process.execPath);

startShell(electron, {
  launch: readLaunch(process.argv, Boolean(process.defaultApp), folder),
  mac: process.platform === 'darwin',
  wayland: Boolean(process.env.WAYLAND_DISPLAY),
  configFolder: process.env.KERF_HOME,
  // Started from an icon, the app has a working folder that means nothing to its user.
  firstFolder: process.defaultApp ? folder : homedir(),
  windowFolder: windowFolder(),
  preload: preloadScript(),
  launchEngine: () => launchEngine((message) => process.stderr.write(`kerf: ${message}\n`)),
}).catch((error: Error) => {
  dialog.showErrorBox('Kerf cannot start', error.message);
  app.exit(1);
});
