import { accessSync, constants, mkdirSync, statfsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Linux's tmpfs and ramfs. */
const MEMORY_FILE_SYSTEMS = new Set([0x01021994, 0x858458f6]);

function isWritableDisk(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return !MEMORY_FILE_SYSTEMS.has(statfsSync(folder).type);
  } catch {
    return false;
  }
}

/** Where spools go. A temporary folder that lives in memory is the last resort, since a spool may be as big as a disk. */
export function spoolFolder(): string {
  const { KERF_SPOOL_DIR, KERF_HOME, XDG_CACHE_HOME } = process.env;
  if (KERF_SPOOL_DIR) return resolve(KERF_SPOOL_DIR);
  const folders = [
    ...(KERF_HOME ? [resolve(KERF_HOME, 'spool')] : []),
    tmpdir(),
    ...(process.platform === 'linux' ? ['/var/tmp', join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'kerf')] : []),
  ];
  return folders.find(isWritableDisk) ?? tmpdir();
}
