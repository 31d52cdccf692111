// Where files are looked for: a file that was named, a folder, or a glob.
import { readdirSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describeFileError } from '../../io/system/file-errors.ts';
import { identityOf, statsAt } from '../../io/system/file-identity.ts';
import { failureOfCopy, hasCopyEnded, isPipeCopy } from '../streams/pipe-copy.ts';
import {
  compareGenerations,
  compareNames,
  isCompressedName,
  readRotatedName,
  type RotatedName,
} from '../../../../shared/source/rotated-names.ts';
import { globMatcher, splitGlob } from './glob.ts';

export interface FoundFile {
  path: string;
  /** Its path below the folder that was named; else its own name. */
  name: string;
  stats: Stats;
  /** The same for all generations of one log. */
  setKey: string;
  setName: string;
  /** Whether it has the name that the log is written under. */
  isLive: boolean;
  /** `sibling`: a rotation of a named file, which counts only for what was written while that was followed. */
  role: 'named' | 'listed' | 'sibling';
  /** For a named file, should it be an archive. */
  takesMember?: (name: string) => boolean;
}

export interface Listing {
  /** Each log's files together, oldest first. */
  files: FoundFile[];
  watched: Map<string, (name: string) => boolean>;
  problems: string[];
  /** Whether the copy of standard input is complete. */
  hasPipeEnded?: boolean;
}

export interface InputPath {
  readonly typed: string;
  readonly isFile: boolean;
  list(into: Listing): void;
}

export interface Patterns {
  include?: readonly string[];
  exclude?: readonly string[];
}

/** Folders' times are coarse on some systems, so a listing this soon after a change may miss the next one. */
const UNSETTLED_MILLISECONDS = 2500;

type Named = RotatedName & { name: string };

/** Reads folders, and reads one again only when it has changed. */
export class FolderNames {
  readonly #cache = new Map<string, { key: string; names: Named[] }>();

  in(folder: string, stats: Stats): Named[] {
    const key = `${identityOf(stats)} ${stats.ctimeMs} ${stats.mtimeMs}`;
    const cached = this.#cache.get(folder);
    if (cached?.key === key) return cached.names;
    const all = new Set(readdirSync(folder));
    const names = [...all].map((name) => ({ name, ...readRotatedName(name, (other) => all.has(other)) }));
    names.sort((a, b) => compareNames(a.base, b.base) || compareGenerations(a, b) || a.name.length - b.name.length);
    this.#cache.set(folder, { key: Date.now() - stats.ctimeMs < UNSETTLED_MILLISECONDS ? '' : key, names });
    return names;
  }
}

/** A dated name is the one written under, unless it is compressed, or the log has an undated file too, as with dateext. */
function isWrittenUnder({ name, count, isDated }: Named, stats: Stats, basePath: string): boolean {
  if (count > 0 || !isDated) return count === 0;
  return !isCompressedName(name) && identityOf(statsAt(basePath) ?? stats) === identityOf(stats);
}

function found(folder: string, below: string, named: Named, stats: Stats, role: FoundFile['role']): FoundFile {
  const { name, base } = named;
  const setKey = resolve(folder, base);
  return {
    path: join(folder, name),
    name: below + name,
    stats,
    setKey,
    setName: below + base,
    isLive: isWrittenUnder(named, stats, setKey),
    role,
  };
}

function filePlace(
  typed: string,
  withSiblings: boolean,
  below: string,
  takesMember: FoundFile['takesMember'],
): InputPath {
  const folder = dirname(typed);
  const name = basename(typed);
  const own = { name, ...readRotatedName(name, (other) => statsAt(join(folder, other)) !== undefined) };
  const hasSiblings = withSiblings && own.base === name;
  const folders = new FolderNames();
  function siblings(): Named[] {
    try {
      return folders.in(folder, statSync(folder)).filter((other) => other.base === name && other.name !== name);
    } catch {
      return [];
    }
  }
  return {
    typed,
    isFile: true,
    list(listing) {
      const { files, watched, problems } = listing;
      // Asked first, since a failure is written before the end.
      if (isPipeCopy(typed) && hasCopyEnded(typed)) listing.hasPipeEnded = true;
      const failure = isPipeCopy(typed) && failureOfCopy(typed);
      if (failure) problems.push(failure);
      for (const other of [...(hasSiblings ? siblings() : []), own]) {
        const stats = statsAt(join(folder, other.name));
        const file = stats?.isFile() && found(folder, below, other, stats, other === own ? 'named' : 'sibling');
        if (file) files.push(other === own ? { ...file, path: typed, isLive: true, takesMember } : file);
      }
      const stem = name.replace(/\..*/, '');
      const earlier = watched.get(folder);
      watched.set(folder, (other) => other.startsWith(stem) || earlier?.(other) === true).set(typed, () => true);
    },
  };
}

interface Walk {
  root: string;
  /** How many folders deep to go. */
  depth: number;
  showsHidden: boolean;
  /** False for a file or folder that is excluded. */
  enters(below: string): boolean;
  takesFile(below: string): boolean;
  /** What a pattern's files are rotated to seldom fits the pattern, yet holds their last lines. */
  withSiblings: boolean;
}

function folderPlace(typed: string, walk: Walk, prefix: string): InputPath {
  const folders = new FolderNames();
  function visit(into: Listing, below: string, stats: Stats, above: string[]): void {
    const folder = join(walk.root, below);
    if (above.includes(identityOf(stats))) return;
    into.watched.set(folder, () => true);
    let names: Named[] = [];
    try {
      names = folders.in(folder, stats);
    } catch (error) {
      into.problems.push(describeFileError(error, 'read', folder).message);
    }
    for (const named of names) {
      if (named.name.startsWith('.') && !walk.showsHidden) continue;
      const own = statsAt(join(folder, named.name));
      if (own?.isDirectory()) {
        const enters = above.length < walk.depth && walk.enters(below + named.name);
        if (enters) visit(into, `${below}${named.name}/`, own, [...above, identityOf(stats)]);
      } else if (own?.isFile() && walk.takesFile(below + named.name)) {
        into.files.push(found(folder, prefix + below, named, own, 'listed'));
      } else if (
        own?.isFile() &&
        walk.withSiblings &&
        walk.takesFile(below + named.base) &&
        walk.enters(below + named.name)
      ) {
        into.files.push(found(folder, prefix + below, named, own, 'sibling'));
      }
    }
  }
  return {
    typed,
    isFile: false,
    list(into) {
      const stats = statsAt(walk.root);
      if (stats) visit(into, '', stats, []);
    },
  };
}

/** A pattern with no slash is compared with the name alone. */
async function anyOf(patterns: readonly string[]): Promise<(below: string) => boolean> {
  const matchers = await Promise.all(
    patterns.map((pattern) => globMatcher(pattern, { dot: true, basename: !pattern.includes('/') })),
  );
  return (below) => matchers.some((matches) => matches(below));
}

export interface InputPathOptions extends Patterns {
  /** Whether rotations of a named file are looked for too. */
  withSiblings: boolean;
  /** Goes before each name, to tell it from those of other places. */
  prefix: string;
}

export async function inputPathOf(
  typed: string,
  { include = [], exclude = [], withSiblings, prefix }: InputPathOptions,
): Promise<InputPath> {
  const stats = statsAt(typed);
  const isGlob = stats === undefined && /[*?[{]/.test(typed);
  const isIncluded = include.length > 0 ? await anyOf(include) : () => true;
  const isExcluded = await anyOf(exclude);
  const takesMember = (name: string): boolean =>
    isIncluded(name) && !name.split('/').some((_, depth, names) => isExcluded(names.slice(0, depth + 1).join('/')));
  if (!isGlob && !stats?.isDirectory()) return filePlace(typed, withSiblings, prefix, takesMember);

  const walk: Walk = {
    root: typed,
    depth: Infinity,
    showsHidden: false,
    withSiblings,
    enters: (below) => !isExcluded(below),
    takesFile: (below) => isIncluded(below) && !isExcluded(below),
  };
  if (!isGlob) return folderPlace(typed, walk, prefix);

  const { base, glob } = await splitGlob(typed);
  if (glob === '') return filePlace(typed, withSiblings, prefix, takesMember);
  const matches = await globMatcher(glob);
  const takesFile = (below: string): boolean => walk.takesFile(below) && matches(below);
  const depth = glob.includes('**') ? Infinity : glob.split('/').length - 1;
  return folderPlace(
    typed,
    { ...walk, root: base || '.', depth, showsHidden: /(^|\/)\./.test(glob), takesFile },
    prefix,
  );
}
