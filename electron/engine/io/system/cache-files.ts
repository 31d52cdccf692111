import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';

const MAX_CACHED_FILES = 500;

export const markAsUsed = (path: string): void => utimesSync(path, new Date(), new Date());

/** Removes the least recently used files of a cache's folder, down to so many bytes. */
export function evictCacheFiles(folder: string, maxBytes: number): void {
  const files = readdirSync(folder).map((name) => ({ path: join(folder, name), ...statSync(join(folder, name)) }));
  let total = 0;
  for (const [rank, { path, size }] of files.sort((a, b) => b.mtimeMs - a.mtimeMs).entries()) {
    if ((total += size) > maxBytes || rank >= MAX_CACHED_FILES) rmSync(path, { force: true });
  }
}
