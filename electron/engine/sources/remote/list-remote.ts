// Finds the files that a remote address stands for now: a file with its rotations, a folder's, or a glob's.
import { isCancelled, KerfError, toErrorData } from '../../../../shared/errors.ts';
import {
  REMOTE_SCHEMES,
  describeAddress,
  shownPathOf,
  type RemoteAddress,
} from '../../../../shared/source/remote-address.ts';
import {
  compareGenerations,
  compareNames,
  isCompressedName,
  readRotatedName,
} from '../../../../shared/source/rotated-names.ts';
import { UnreachableError, type RemoteEntry, type RemoteStat } from '../../io/remote/base/transport.ts';
import { callRemote } from '../../io/remote/call-remote.ts';
import { globWalk, walkOf, type FoundFile, type InputPathOptions, type Walk } from '../discovery/input-path.ts';
import type { ListedFile } from './remote-file.ts';

export interface RemoteFound extends ListedFile, Pick<FoundFile, 'isLive' | 'role'> {
  /** Its path and its log's, below the folder that was named. */
  name: string;
  setName: string;
  setPath: string;
}

export interface RemoteListing {
  /** Each log's files together, oldest first. */
  files: RemoteFound[];
  /** Of folders that could not be read. */
  errors: string[];
}

export type Lister = (signal: AbortSignal) => Promise<RemoteListing>;

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

const endsListing = (error: unknown): boolean => error instanceof UnreachableError || isCancelled(error);

/** A folder's entries in order, each with the name of its log. */
function withLogs(entries: readonly RemoteEntry[], folder: string, relativePath: string) {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  return entries
    .map((stat) => ({ stat, name: stat.name, ...readRotatedName(stat.name, (other) => byName.has(other)) }))
    .sort((a, b) => compareNames(a.base, b.base) || compareGenerations(a, b) || a.name.length - b.name.length)
    .map(({ stat, name, base, count, isDated }) => {
      const isOnlyLive = !isCompressedName(name) && (byName.get(base) ?? stat).identity === stat.identity;
      return {
        path: folder + name,
        stat,
        name: relativePath + name,
        setPath: folder + base,
        setName: relativePath + base,
        isLive: count === 0 && (!isDated || isOnlyLive),
      };
    });
}

function fileLister(address: RemoteAddress, withSiblings: boolean, known: RemoteStat | null): Lister {
  const { path } = address;
  const shown = shownPathOf(address);
  const folder = folderOf(shown);
  const name = shown.slice(folder.length);
  const { base } = readRotatedName(name, () => false);
  let first = known;
  async function neighbours(signal: AbortSignal): Promise<RemoteEntry[]> {
    if (!withSiblings || base !== name) return [];
    const listing = callRemote('list', { host: address, folder, namePrefix: name.replace(/\..*/s, '') }, signal);
    // A file may be readable in a folder that is not.
    return (await listing.catch((error: unknown) => (endsListing(error) ? Promise.reject(error) : null))) ?? [];
  }
  return async (signal) => {
    const entries = await neighbours(signal);
    const siblings = withLogs(entries, folder, '')
      .filter((file) => file.stat.kind === 'file' && file.setName === name && file.name !== name)
      .map((file): RemoteFound => ({ ...file, role: 'sibling' }));
    const stat =
      entries.find((entry) => entry.name === name) ??
      first ??
      (await callRemote('stat', { host: address, path }, signal));
    first = null;
    if (stat?.kind !== 'file') return { files: siblings, errors: [] };
    const own: RemoteFound = { path, stat, name, setPath: folder + base, setName: base, isLive: true, role: 'named' };
    return { files: [...siblings, own], errors: [] };
  };
}

function folderLister(host: RemoteAddress, walk: Walk, rootStat: RemoteStat | null, namePrefix = ''): Lister {
  const root = walk.root.replace(/\/?$/, '/');
  return async (signal) => {
    const errors: string[] = [];
    async function visit(relativePath: string, ancestors: string[]): Promise<RemoteFound[]> {
      const folder = root + relativePath;
      const entries = await callRemote('list', { host, folder, namePrefix: relativePath ? '' : namePrefix }, signal);
      if (!entries) throw new KerfError('failure', `Cannot list ${describeAddress(host)}. Name each file.`);
      const shown = entries.filter(({ name }) => walk.showsHidden || !name.startsWith('.'));
      const found = withLogs(shown, folder, relativePath).map(async (file): Promise<RemoteFound[]> => {
        const { name, setName, stat } = file;
        if (stat.kind === 'file' && walk.includesFile(name)) return [{ ...file, role: 'listed' }];
        if (!walk.enters(name)) return [];
        if (stat.kind === 'file')
          return walk.withSiblings && walk.includesFile(setName) ? [{ ...file, role: 'sibling' }] : [];
        if (ancestors.length >= walk.depth || [rootStat?.identity, ...ancestors].includes(stat.identity)) return [];
        return visit(`${name}/`, [...ancestors, stat.identity]).catch((error: unknown) => {
          if (endsListing(error)) throw error;
          errors.push(toErrorData(error).message);
          return [];
        });
      });
      return (await Promise.all(found)).flat();
    }
    return { files: await visit('', []), errors };
  };
}

/** Asks the host what is at the path. As on this machine, a name that exists is never a glob. */
export async function listerFor(
  address: RemoteAddress,
  options: InputPathOptions,
  signal: AbortSignal,
): Promise<{ list: Lister; isFile: boolean }> {
  const { path } = address;
  const stat = await callRemote('stat', { host: address, path }, signal);
  const walk = await walkOf(options);
  if (stat?.kind === 'folder') return { list: folderLister(address, { ...walk, root: path }, stat), isFile: false };
  const isGlob = !stat && REMOTE_SCHEMES[address.scheme].hasGlobs && /[*?[{]/.test(path);
  const ofGlob = isGlob ? await globWalk(path, walk) : null;
  if (!ofGlob) return { list: fileLister(address, options.withSiblings, stat), isFile: true };
  // A rotation's name may differ from its log's after the first dot.
  const namePrefix = /^[^*?[{\\/.]*/.exec(path.slice(ofGlob.root.length).replace(/^\//, ''))![0];
  const rootStat = ofGlob.depth > 0 ? await callRemote('stat', { host: address, path: ofGlob.root }, signal) : null;
  return { list: folderLister(address, ofGlob, rootStat, namePrefix), isFile: false };
}
