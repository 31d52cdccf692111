// Where the copy of a rotated log can be. The search is bounded, since a log may lie beside a whole source tree.
import { opendirSync, realpathSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isNamedAfter } from '../../../../shared/source/rotated-names.ts';
import { identityOf, statsAt } from '../../io/system/file-identity.ts';

export interface NearbyFile {
  path: string;
  stats: Stats;
}

/** Enough for `archive/2026/03`. */
const MAX_DEPTH_BELOW = 3;
/** From the parent folder, enough for `../archive/app`. */
const MAX_DEPTH_AROUND = 2;
/** The names read in each of those two areas. */
const MAX_NAMES = 10_000;
/** Folders are searched level by level, and those with such a name first. */
const LIKELY_FOLDER = /old|archiv|rotat|back|hist|prev|log/i;

/** Whether a file's name suggests that it is a rotation of the log. In `web2/`, `app.log.1` belongs to `web2/app.log`. */
export function isNamedAsRotation(path: string, log: string): boolean {
  if (!isNamedAfter(basename(path), basename(log))) return false;
  const namesake = resolve(dirname(path), basename(log));
  return namesake === log || statsAt(namesake) === undefined;
}

/** Stops at the limit, without reading the rest of a huge folder. */
function entriesOf(folder: string): { name: string; mayBeFolder: boolean }[] {
  const entries = [];
  try {
    const reader = opendirSync(folder);
    try {
      for (let entry; entries.length < MAX_NAMES && (entry = reader.readSync());)
        entries.push({ name: entry.name, mayBeFolder: !entry.isFile() });
    } finally {
      reader.closeSync();
    }
  } catch {
    // A folder that cannot be read has no copy to offer.
  }
  return entries;
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Caches folder listings for one refresh, since many logs in the same folders may be rotated at once. */
export class NearbyFiles {
  readonly #entries = new Map<string, ReturnType<typeof entriesOf>>();
  readonly #stats = new Map<string, Stats | undefined>();

  /**
   * The files in and below a log's folder, and those in the neighbouring folders that are named after it. For a link, also
   * those near its target. Anyone may be able to write to a neighbouring folder, so there a file must have the log's
   * owner, or root.
   */
  near(log: string, owner: number): NearbyFile[] {
    const visited = new Set<string>();
    const files: NearbyFile[] = [];
    for (const path of new Set([log, realPathOf(log)])) {
      const folder = dirname(path);
      const parent = dirname(folder);
      files.push(...this.#filesBelow(folder, MAX_DEPTH_BELOW, visited, () => true));
      if (parent === dirname(parent)) continue;
      for (const file of this.#filesBelow(parent, MAX_DEPTH_AROUND, visited, (other) => isNamedAsRotation(other, path)))
        if (file.stats.uid === owner || file.stats.uid === 0) files.push(file);
    }
    return files;
  }

  *#filesBelow(root: string, maxDepth: number, visited: Set<string>, takes: (path: string) => boolean) {
    let namesLeft = MAX_NAMES;
    let level = [root];
    for (let depth = 0; depth <= maxDepth; depth++) {
      const next: string[] = [];
      for (const folder of level) {
        const own = namesLeft > 0 ? this.#statsAt(folder) : undefined;
        if (!own?.isDirectory() || visited.has(identityOf(own))) continue;
        visited.add(identityOf(own));
        for (const { name, mayBeFolder } of this.#entriesOf(folder).slice(0, namesLeft)) {
          namesLeft--;
          const path = join(folder, name);
          if (mayBeFolder) next.push(path);
          const stats = takes(path) ? this.#statsAt(path) : undefined;
          if (stats?.isFile() && stats.size > 0) yield { path, stats };
        }
      }
      const isLikely = (folder: string): number => Number(LIKELY_FOLDER.test(basename(folder)));
      level = next.sort((a, b) => isLikely(b) - isLikely(a));
    }
  }

  #entriesOf(folder: string): ReturnType<typeof entriesOf> {
    if (!this.#entries.has(folder)) this.#entries.set(folder, entriesOf(folder));
    return this.#entries.get(folder)!;
  }

  #statsAt(path: string): Stats | undefined {
    if (!this.#stats.has(path)) this.#stats.set(path, statsAt(path));
    return this.#stats.get(path);
  }
}
