import type { FolderItem, FolderListing } from '../../../../shared/api/model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { isCancelled, KerfError } from '../../../../shared/errors.ts';
import { isContainerAddress } from '../../../../shared/source/container-address.ts';
import {
  describeAddress,
  parseRemoteAddress,
  type RemoteAddress,
  type RemoteHost,
} from '../../../../shared/source/remote-address.ts';
import { compareNames } from '../../../../shared/source/rotated-names.ts';
import type { RemoteEntry } from '../../io/remote/base/transport.ts';
import { callRemote, tellRemote } from '../../io/remote/call-remote.ts';
import { expandHosts } from '../remote/expand-hosts.ts';
import { browseContainers } from './browse-containers.ts';
import { listSshHosts } from './ssh-hosts.ts';

const MAX_ITEMS = 5000;
/** A host stays connected for this long after a listing, so that one login serves the browsing and then the log. */
const IDLE_MILLISECONDS = 120_000;

const isSsh = ({ scheme }: RemoteHost): boolean => scheme.startsWith('ssh');
const folderItem = (name: string, path: string): FolderItem => ({ name, path, folder: true, bytes: 0, modified: 0 });

async function hostItems(scheme: string): Promise<FolderItem[]> {
  return (await listSshHosts())
    .sort((a, b) => compareNames(a.name, b.name))
    .map(({ name, hostName, user }) => ({
      ...folderItem(name, `${scheme}://${name}/`),
      kind: 'host',
      detail: user ? `${user}@${hostName ?? name}` : (hostName ?? ''),
    }));
}

function fileItems(entries: RemoteEntry[], folder: string): FolderItem[] {
  return entries
    .map(({ name, kind, size, modified }) =>
      kind === 'folder'
        ? folderItem(name, `${folder}${name}/`)
        : { name, path: folder + name, folder: false, bytes: size, modified },
    )
    .sort((a, b) => Number(b.folder) - Number(a.folder) || compareNames(a.name, b.name))
    .slice(0, MAX_ITEMS);
}

/** Lists what lies under an address, for one window's Open dialog. */
export class AddressBrowser {
  /** The connections that it keeps open, by origin. Each function releases one. */
  readonly #retained = new Map<string, { timer: NodeJS.Timeout; release(): void }>();

  async list(typed: string, signal: AbortSignal): Promise<FolderListing> {
    throwIfCancelled(signal);
    if (isContainerAddress(typed)) return browseContainers(typed, signal);
    const address = parseRemoteAddress(typed);
    if (!address || (address.authority === '' && !isSsh(address)))
      return { path: typed, parent: null, items: [], cannotList: true };
    const { scheme, authority } = address;
    if (authority === '') return { path: typed, parent: null, items: await hostItems(scheme) };

    const folder = address.path.replace(/\/?$/, '/');
    const path = `${scheme}://${authority}${folder}`;
    // Hosts that are named together are taken to be alike, so the first stands for all.
    const entries = await this.#entriesOf({ ...parseRemoteAddress(expandHosts(path)[0]!)!, path: folder }, signal);
    if (entries === null) return { path, parent: null, items: [], cannotList: true };
    const home = isSsh(address) && folder === '/' ? [folderItem('~', `${path}~/`)] : [];
    const parent = folder === '/' && !isSsh(address) ? null : path.replace(/[^/]*\/$/, '');
    return { path, parent, items: [...home, ...fileItems(entries, path)] };
  }

  close(): void {
    for (const { release } of this.#retained.values()) release();
  }

  async #entriesOf(address: RemoteAddress, signal: AbortSignal): Promise<RemoteEntry[] | null> {
    const host = { scheme: address.scheme, authority: address.authority };
    const origin = `${host.scheme}://${host.authority}`;
    const isNew = !this.#retained.has(origin);
    if (isNew) this.#retain(origin, host);
    this.#retained.get(origin)!.timer.refresh();
    let entries: RemoteEntry[] | null;
    try {
      entries = await callRemote('list', { host, folder: address.path, namePrefix: '' }, signal);
    } catch (error) {
      // A login that failed stays failed for as long as its connection is kept.
      if (isNew || (!isCancelled(error) && !(await this.#answers(host, signal)))) this.#retained.get(origin)?.release();
      throw error;
    }
    const isMissing =
      entries?.length === 0 &&
      isSsh(host) &&
      (await callRemote('stat', { host, path: address.path }, signal))?.kind !== 'folder';
    if (isMissing) throw new KerfError('failure', `There is no folder ${describeAddress(address)}. Check the path.`);
    return entries;
  }

  #answers(host: RemoteHost, signal: AbortSignal): Promise<boolean> {
    return callRemote('stat', { host, path: '/' }, signal).then(() => true, isCancelled);
  }

  #retain(origin: string, host: RemoteHost): void {
    const release = (): void => {
      clearTimeout(timer);
      this.#retained.delete(origin);
      tellRemote('release', { host });
    };
    const timer = setTimeout(release, IDLE_MILLISECONDS).unref();
    this.#retained.set(origin, { timer, release });
    tellRemote('retain', { host });
  }
}
