import { accessSync, constants, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import { errorCode } from './file-errors.ts';

/** The folder for all that Kerf stores. */
export function configFolder(): string {
  const { KERF_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (KERF_HOME) return resolve(KERF_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Kerf');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Kerf');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'kerf');
}

/** Creates the configuration folder if need be. If it cannot be written, the error says how to move it. */
export function requireConfigFolder(): void {
  const folder = configFolder();
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new KerfError(
      'failure',
      `Kerf cannot store anything in ${folder} (${errorCode(error)}). Start it with KERF_HOME set to a folder that you may write.`,
    );
  }
}

/** The folder for files that can be rebuilt. */
export function cacheFolder(): string {
  const { KERF_HOME, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (KERF_HOME) return resolve(KERF_HOME, 'cache');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Kerf', 'cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'Kerf');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'kerf');
}
