import { existsSync } from 'node:fs';
import type { FileRequest, Launch } from '../../../shared/api/launch.ts';
import { KerfError } from '../../../shared/errors.ts';
import { isPackaged } from '../../engine/api/host/installation.ts';
import { DesktopUnavailable, requireDisplay } from '../desktop/desktop-unavailable.ts';
import { electronPackage, obtainElectron } from '../desktop/obtain-electron.ts';
import { runElectron } from '../desktop/run-electron.ts';
import { withLaunch } from '../desktop/with-launch.ts';

async function runWindow(launch: Launch): Promise<void> {
  try {
    requireDisplay(process.platform, process.env);
    await runElectron(isPackaged() ? process.execPath : await obtainElectron(electronPackage()), launch);
  } catch (error) {
    if (!(error instanceof DesktopUnavailable)) throw error;
    process.stderr.write(`kerf: ${error.message}\nkerf: Serving the window to a browser instead:\n`);
    const { serveLaunch } = await import('./serve.ts');
    await serveLaunch(launch, 0);
  }
}

/** `kerf [SOURCE…]`: runs the desktop window until it is closed. Where there can be none, serves the window instead. */
export function openWindow(paths: string[], patterns: Omit<FileRequest, 'paths'>): Promise<void> {
  const [first = ''] = paths;
  // A bare word that names no file is most likely a mistyped command, which a window would only hide.
  if (/^[a-z]+$/.test(first) && !existsSync(first)) {
    throw new KerfError('usage', `There is no command or file "${first}". See kerf --help.`);
  }
  return withLaunch({ ...patterns, paths }, true, runWindow);
}
