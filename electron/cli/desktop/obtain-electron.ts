// Electron's npm package holds no binary. Requiring the package would download one with no limit on the wait, so
// this file reads the package's folder and runs its installer itself.
import { spawn } from 'node:child_process';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { electronCacheFolder } from '../../engine/api/host/installation.ts';
import { DesktopUnavailable } from './desktop-unavailable.ts';
import { watchChild } from './watch-child.ts';

const STALL_MILLISECONDS = 15_000;

export function electronPackage(): string {
  try {
    return dirname(createRequire(import.meta.filename).resolve('electron/package.json'));
  } catch {
    throw new DesktopUnavailable('The desktop window needs the npm package "electron", which is not installed.');
  }
}

/** Null where the binary has not been downloaded. Starts no download. */
export function installedElectron(packageFolder: string): string | null {
  const pathFile = join(packageFolder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : null;
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const binary = override ? join(override, name ?? 'electron') : name && join(packageFolder, 'dist', name);
  return binary && existsSync(binary) ? binary : null;
}

/** -1 while the folder is absent or files move under the count. */
function bytesUnder(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    return -1;
  }
}

/** The installer extracts beside itself. After `sudo npm install` the user may not write there, and gets a copy of it. */
function folderForBinary(packageFolder: string): string {
  try {
    accessSync(packageFolder, constants.W_OK);
    return packageFolder;
  } catch {
    const { version } = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8')) as { version: string };
    return electronCacheFolder(version);
  }
}

function copyPackage(packageFolder: string, folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // File by file, since a copy would keep modes that forbid writing.
    for (const entry of readdirSync(packageFolder, { withFileTypes: true }))
      if (entry.isFile()) writeFileSync(join(folder, entry.name), readFileSync(join(packageFolder, entry.name)));
  } catch {
    throw new DesktopUnavailable(
      `Electron has to be downloaded, but neither ${packageFolder} nor ${folder} can be written. ` +
        'Set KERF_HOME to a folder of your own.',
    );
  }
}

/** Returns why it failed, or null. A slow download may take its time; one that writes nothing more is abandoned. */
async function download(packageFolder: string, folder: string, stallMilliseconds: number): Promise<string | null> {
  const scratch = mkdtempSync(join(tmpdir(), 'kerf-electron-'));
  const modules = createRequire(join(packageFolder, 'install.js')).resolve.paths('@electron/get') ?? [];
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch, NODE_PATH: modules.join(delimiter) },
  });
  let written = '';
  let lastChange = performance.now();
  const watchdog = setInterval(() => {
    const now = [scratch, join(folder, 'dist')].map(bytesUnder).join();
    if (now !== written) [written, lastChange] = [now, performance.now()];
    else if (performance.now() - lastChange > stallMilliseconds) installer.kill('SIGKILL');
  }, stallMilliseconds / 10);
  const { status, stderr } = await watchChild(installer);
  clearInterval(watchdog);
  rmSync(scratch, { recursive: true, force: true });
  if (status === 0) return null;
  if (installer.killed) return `nothing arrived for ${stallMilliseconds / 1000} seconds`;
  const cause = /^\w*Error: (.+?)\.?$/m.exec(stderr)?.[1] ?? 'its installer failed';
  return cause === 'fetch failed' ? 'its server cannot be reached' : cause;
}

/** The path of Electron's binary, which is downloaded on first use. */
export async function obtainElectron(packageFolder: string, stallMilliseconds = STALL_MILLISECONDS): Promise<string> {
  const folder = folderForBinary(packageFolder);
  const installed = installedElectron(packageFolder) ?? installedElectron(folder);
  if (installed) return installed;
  if (folder !== packageFolder) copyPackage(packageFolder, folder);
  process.stderr.write('kerf: Downloading Electron, once only. To use a browser instead, run `kerf serve`.\n');
  const failure = await download(packageFolder, folder, stallMilliseconds).catch((error: Error) => error.message);
  const binary = installedElectron(folder);
  if (binary) return binary;
  throw new DesktopUnavailable(
    `Electron could not be downloaded: ${failure ?? 'its installer left no binary'}. ` +
      'It comes from github.com, or from ELECTRON_MIRROR if that is set.',
  );
}
