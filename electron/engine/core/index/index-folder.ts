import { readdirSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../io/system/config-folder.ts';

export const indexFolder = (): string => join(cacheFolder(), 'index');

/** The names of a file's indexes start with this. It has one for each way in which it was parsed. */
export const indexNamePrefix = ({ dev, ino }: Stats): string => `${dev}-${ino}-`;

/** A cheap guess, for before the file is opened: the index may turn out to be stale. */
export function seemIndexed(files: readonly Stats[]): boolean {
  try {
    const names = readdirSync(indexFolder());
    return files.map(indexNamePrefix).every((prefix) => names.some((name) => name.startsWith(prefix)));
  } catch {
    return false;
  }
}
