// An input path is what the user named: a file, a folder or a glob. Listing it gives the files that it stands for now.
import { readdirSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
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
  /** If a named file is an archive, this selects its members. */
  includesMember?: (name: string) => boolean;
  /** For a file on another machine. */
  remote?: {
    open(signal: AbortSignal): Promise<InputFile>;
    /** Whether it was written after the rotations that were there at first. */
    isRecent: boolean;
    /** Whether its text may be a copy of more of its log's live file than has been seen. */
    mayCopyLiveFile(text: Extent, signal: AbortSignal): Promise<boolean>;
  };
}

/** A remote file is not opened, since it would be fetched whole. It is listed again when the user has approved. */
export class PostponedError extends KerfError {
  constructor(address: string) {
    super('failure', `${address} has not been fetched.`);
  }
}

export interface Listing {
  /** Each log's files together, oldest first. */
  files: FoundFile[];
  /** The paths to watch, each with a test of which names in it matter. */
  watched: Map<string, (name: string) => boolean>;
  errors: string[];
  /** Whether the copy of standard input is complete. */
  hasPipeEnded?: boolean;
}

export interface InputPath {
  readonly typed: string;
  readonly isFile: boolean;
  list(listing: Listing): void;
  /** Throws if it is known why there is nothing to list. */
  throwIfFailed?(): void;
  /** Whether it may have files that it does not list yet. */
  readonly hasPostponedFiles?: boolean;
}

export interface Patterns {
  include?: readonly string[];
  exclude?: readonly string[];
}

/** Folder timestamps are coarse on some systems, so a listing made this soon after a change is not cached. */
const TIME_GRANULARITY_MILLISECONDS = 2500;

type Named = RotatedName & { name: string };

/** A cache of folder listings, refreshed when a folder's timestamps change. */
export class FolderNames {
  readonly #cache = new Map<string, { key: string; names: Named[] }>();

  in(folder: string, stats: Stats): Named[] {
    const key = `${identityOf(stats)} ${stats.ctimeMs} ${stats.mtimeMs}`;
    const cached = this.#cache.get(folder);
    if (cached?.key === key) return cached.names;
    const all = new Set(readdirSync(folder));
    const names = [...all].map((name) => ({ name, ...readRotatedName(name, (other) => all.has(other)) }));
    names.sort((a, b) => compareNames(a.base, b.base) || compareGenerations(a, b) || a.name.length - b.name.length);
    this.#cache.set(folder, { key: Date.now() - stats.ctimeMs < TIME_GRANULARITY_MILLISECONDS ? '' : key, names });
    return names;
  }
}

/** A dated name is the one written under, unless it is compressed, or the log has an undated file too, as with dateext. */
function isLiveName({ name, count, isDated }: Named, stats: Stats, basePath: string): boolean {
  if (count > 0 || !isDated) return count === 0;
  return !isCompressedName(name) && identityOf(statsAt(basePath) ?? stats) === identityOf(stats);
}

function found(folder: string, relativePath: string, named: Named, stats: Stats, role: FoundFile['role']): FoundFile {
  const { name, base } = named;
  const setKey = resolve(folder, base);
  return {
    path: join(folder, name),
    name: relativePath + name,
    stats,
    setKey,
    setName: relativePath + base,
    isLive: isLiveName(named, stats, setKey),
    role,
  };
}

function fileInput(
  typed: string,
  withSiblings: boolean,
  relativePath: string,
  includesMember: FoundFile['includesMember'],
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
      const { files, watched, errors } = listing;
      // Checked first, since a failure is written before the end.
      if (isPipeCopy(typed) && hasCopyEnded(typed)) listing.hasPipeEnded = true;
      const failure = isPipeCopy(typed) && failureOfCopy(typed);
      if (failure) errors.push(failure);
      for (const other of [...(hasSiblings ? siblings() : []), own]) {
        const stats = statsAt(join(folder, other.name));
        const file = stats?.isFile() && found(folder, relativePath, other, stats, other === own ? 'named' : 'sibling');
        if (file) files.push(other === own ? { ...file, path: typed, isLive: true, includesMember } : file);
      }
      const stem = name.replace(/\..*/, '');
      const earlier = watched.get(folder);
      watched.set(folder, (other) => other.startsWith(stem) || earlier?.(other) === true).set(typed, () => true);
    },
  };
}

export interface Walk {
  root: string;
  /** How many folders deep to go. */
  depth: number;
  showsHidden: boolean;
  /** False for a file or folder that is excluded. */
  enters(relativePath: string): boolean;
  includesFile(relativePath: string): boolean;
  /** Whether to list the rotations of matching files too. They seldom match the pattern, yet hold the last lines. */
  withSiblings: boolean;
}

function folderInput(typed: string, walk: Walk, prefix: string): InputPath {
  const folders = new FolderNames();
  function visit(listing: Listing, relativePath: string, stats: Stats, ancestors: string[]): void {
    const folder = join(walk.root, relativePath);
    if (ancestors.includes(identityOf(stats))) return;
    listing.watched.set(folder, () => true);
    let names: Named[] = [];
    try {
      names = folders.in(folder, stats);
    } catch (error) {
      listing.errors.push(describeFileError(error, 'read', folder).message);
    }
    for (const named of names) {
      if (named.name.startsWith('.') && !walk.showsHidden) continue;
      const own = statsAt(join(folder, named.name));
      if (own?.isDirectory()) {
        const enters = ancestors.length < walk.depth && walk.enters(relativePath + named.name);
        if (enters) visit(listing, `${relativePath}${named.name}/`, own, [...ancestors, identityOf(stats)]);
      } else if (own?.isFile() && walk.includesFile(relativePath + named.name)) {
        listing.files.push(found(folder, prefix + relativePath, named, own, 'listed'));
      } else if (
        own?.isFile() &&
        walk.withSiblings &&
        walk.includesFile(relativePath + named.base) &&
        walk.enters(relativePath + named.name)
      ) {
        listing.files.push(found(folder, prefix + relativePath, named, own, 'sibling'));
      }
    }
  }
  return {
    typed,
    isFile: false,
    list(listing) {
      const stats = statsAt(walk.root);
      if (stats) visit(listing, '', stats, []);
    },
  };
}

/** A pattern with no slash is compared with the name alone. */
async function anyOf(patterns: readonly string[]): Promise<(relativePath: string) => boolean> {
  const matchers = await Promise.all(
    patterns.map((pattern) => globMatcher(pattern, { dot: true, basename: !pattern.includes('/') })),
  );
  return (relativePath) => matchers.some((matches) => matches(relativePath));
}

/** A relative path keeps its meaning if the program that uses the library changes its working directory. */
function pinned(path: string, inputAt: (path: string) => InputPath): InputPath {
  const asTyped = inputAt(path);
  if (isAbsolute(path)) return asTyped;
  const absolute = resolve(path);
  let moved: InputPath | undefined;
  return {
    ...asTyped,
    list: (listing) => (resolve(path) === absolute ? asTyped : (moved ??= inputAt(absolute))).list(listing),
  };
}

export interface InputPathOptions extends Patterns {
  /** Whether rotations of a named file are looked for too. */
  withSiblings: boolean;
  /** Goes before each name, to tell it from those of other input paths. */
  prefix: string;
}

/** Which members of an archive are read. */
export async function memberFilterOf({ include = [], exclude = [] }: Patterns): Promise<(name: string) => boolean> {
  const isIncluded = include.length > 0 ? await anyOf(include) : () => true;
  const isExcluded = await anyOf(exclude);
  return (name) =>
    isIncluded(name) && !name.split('/').some((_, depth, names) => isExcluded(names.slice(0, depth + 1).join('/')));
}

/** How a folder is walked. */
export async function walkOf({
  include = [],
  exclude = [],
  withSiblings,
}: InputPathOptions): Promise<Omit<Walk, 'root'>> {
  const isIncluded = include.length > 0 ? await anyOf(include) : () => true;
  const isExcluded = await anyOf(exclude);
  return {
    depth: Infinity,
    showsHidden: false,
    withSiblings,
    enters: (relativePath) => !isExcluded(relativePath),
    includesFile: (relativePath) => isIncluded(relativePath) && !isExcluded(relativePath),
  };
}

/** Narrows a walk to the files that a glob matches. Null if it has no wildcard after all. */
export async function globWalk(typed: string, walk: Omit<Walk, 'root'>): Promise<Walk | null> {
  const { base, glob } = await splitGlob(typed);
  if (glob === '') return null;
  const matches = await globMatcher(glob);
  return {
    ...walk,
    root: base || '.',
    depth: glob.includes('**') ? Infinity : glob.split('/').length - 1,
    showsHidden: /(^|\/)\./.test(glob),
    includesFile: (relativePath) => walk.includesFile(relativePath) && matches(relativePath),
  };
}

export async function inputPathOf(typed: string, options: InputPathOptions): Promise<InputPath> {
  const { withSiblings, prefix } = options;
  const stats = statsAt(typed);
  const isGlob = stats === undefined && /[*?[{]/.test(typed);
  const includesMember = await memberFilterOf(options);
  const fileAt = (path: string): InputPath => fileInput(path, withSiblings, prefix, includesMember);
  if (!isGlob && !stats?.isDirectory()) return pinned(typed, fileAt);

  const ofFolder = { ...(await walkOf(options)), root: typed };
  const walk = isGlob ? await globWalk(typed, ofFolder) : ofFolder;
  return walk ? pinned(walk.root, (root) => folderInput(typed, { ...walk, root }, prefix)) : pinned(typed, fileAt);
}
