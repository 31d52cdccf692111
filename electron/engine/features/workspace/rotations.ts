import { readdirSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { BookmarkLocation, EntryAnchor } from '../../../../shared/api/workspace-model.ts';
import { isCompressedName, readRotatedName } from '../../../../shared/source/rotated-names.ts';
import { isSameFile, statsAt } from '../../io/system/file-identity.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import type { Source } from '../../core/source/source.ts';
import { isAt } from './entry-anchor.ts';

export interface Rotation {
  path: string;
  stats: Stats;
}

/** Some file systems and compressors keep times only to two seconds. */
const TIME_SLACK_MILLISECONDS = 2000;
const MAX_COMPRESSED_CANDIDATES = 3;

/** The files of a set that are on the disk now, the least recently written first. */
export function rotationsOf(setKey: string): Rotation[] {
  if (!isAbsolute(setKey)) return [];
  const folder = dirname(setKey);
  const base = basename(setKey);
  let names: Set<string>;
  try {
    names = new Set(readdirSync(folder));
  } catch {
    return [];
  }
  return [...names]
    .filter((name) => readRotatedName(name, (other) => other === base || names.has(other)).base === base)
    .map((name) => ({ path: join(folder, name), stats: statsAt(join(folder, name)) }))
    .filter((file): file is Rotation => file.stats?.isFile() === true)
    .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
}

function holds(path: string, anchor: EntryAnchor): boolean {
  let file: OpenFile | undefined;
  try {
    file = new OpenFile(path);
    return isAt(file.extent, anchor);
  } catch {
    return false;
  } finally {
    file?.release();
  }
}

/** Looks in the rotated files for an entry that none of the open sources has. */
export function findInRotations(rotations: Rotation[], open: readonly Source[], anchor: EntryAnchor): BookmarkLocation {
  const others = rotations.filter(({ stats }) => !open.some(({ origin }) => isSameFile(origin.stats, stats)));
  const plain = others.find(({ path }) => !isCompressedName(path) && holds(path, anchor));
  if (plain) return { kind: 'rotated', paths: [plain.path], certain: true };
  // A file that was last written before the entry cannot hold it.
  const paths = others
    .filter(({ path, stats }) => isCompressedName(path) && stats.mtimeMs >= anchor.modified - TIME_SLACK_MILLISECONDS)
    .map(({ path }) => path);
  return paths.length > 0
    ? { kind: 'rotated', paths: paths.slice(0, MAX_COMPRESSED_CANDIDATES), certain: false }
    : { kind: 'gone' };
}
