import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { KerfError, toErrorData } from '../../../../shared/errors.ts';
import { describeAddress, hostNameOf, traitsOf, type RemoteAddress } from '../../../../shared/source/remote-address.ts';
import { MAX_UNASKED_BYTES } from '../../io/bytes/byte-source.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { UnreachableError, type RemoteStat } from '../../io/remote/base/transport.ts';
import { callRemote, tellRemote } from '../../io/remote/call-remote.ts';
import {
  PostponedError,
  memberFilterOf,
  type FoundFile,
  type InputPath,
  type InputPathOptions,
  type Listing,
} from '../discovery/input-path.ts';
import { folderOf, listerFor, type Lister, type RemoteFound, type RemoteListing } from './list-remote.ts';
import { continuesOpenFile, isStartOfFile } from './live-copy.ts';
import { MirroredFile } from './mirrored-file.ts';
import { openRemoteFile } from './open-remote-file.ts';
import type { ListedFile, RemoteFile, RemoteFileSetup, RemoteUpdate } from './remote-file.ts';
import { statsOfRemote } from './remote-stats.ts';

const POLL_MILLISECONDS = 400;
const MAX_RETRY_MILLISECONDS = 15_000;
/** So many files of a folder are opened ahead of their turn. */
const MAX_OPENED_AHEAD = 64;

type OpenedFile = RemoteFile | MirroredFile;

const originalOf = (file: OpenedFile): RemoteFile => (file instanceof MirroredFile ? file.original : file);

export interface RemoteInputSetup extends RemoteFileSetup, InputPathOptions {
  /** Tells apart URLs that differ only in their queries, which are not shown. */
  suffix: string;
  /** Called after each poll. */
  onPolled(): void;
  onFailureChanged(): void;
}

/**
 * A remote address as an input path. It polls its host by itself and lists what it last saw, so a slow host holds up no
 * other source. A listing and the changes to the open files take effect together.
 */
export class RemoteInput implements InputPath {
  readonly typed: string;
  readonly isFile = false;
  /** Why the last poll failed. */
  failure: Error | null = null;

  readonly #address: RemoteAddress;
  readonly #setup: RemoteInputSetup;
  readonly #closing = new AbortController();
  readonly #files = new Set<OpenedFile>();
  readonly #openedAhead = new Map<string, Promise<OpenedFile>>();
  /** By log: when the latest of its rotations was written, of those that were there at first or have been read. */
  readonly #rotatedAt = new Map<string, number>();
  /** The rotations that were recent when they were first listed, by identity and time. */
  readonly #recent = new Set<string>();
  /** The identities of the files that wait for the user's approval. */
  readonly #postponed = new Set<string>();
  #isPolling = false;
  /** The first poll, while it runs. */
  #connecting: Promise<void> | null = null;
  /** Whether the other sources were opened before it had a listing. */
  #isLate = false;
  #hasHadFiles = false;
  #lister: { list: Lister; isFile: boolean } | undefined;
  #includesMember: FoundFile['includesMember'];
  #listing: RemoteListing | undefined;

  constructor(address: RemoteAddress, setup: RemoteInputSetup) {
    this.typed = describeAddress(address);
    this.#address = address;
    this.#setup = setup;
    setMaxListeners(0, this.#closing.signal);
    tellRemote('retain', { host: address });
  }

  get hasPostponedFiles(): boolean {
    return this.#postponed.size > 0 || this.#isLate;
  }

  get failureText(): string | null {
    const { failure } = this;
    if (this.#connecting) return this.#isLate ? `${hostNameOf(this.#address)} has not answered yet.` : null;
    if (!failure && this.#isLate && !this.#hasHadFiles)
      return `Found no log to read in ${this.typed}. Check the path and any patterns.`;
    if (!failure || !this.#isPolling) return failure?.message ?? null;
    if (failure instanceof UnreachableError) return `${failure.message} Kerf keeps trying.`;
    return this.#listing ? `${failure.message} ${this.typed} is no longer followed.` : failure.message;
  }

  /** Lists the files and starts to open them, so that all hosts work at once. A failure is left in `failure`. */
  async connect(): Promise<void> {
    const { signal } = this.#closing;
    try {
      await (this.#connecting = this.#pollFirst(signal));
    } finally {
      this.#connecting = null;
    }
    if (this.#isLate) return;
    const files = this.#listing?.files.filter(({ role }) => role !== 'sibling') ?? [];
    for (const file of files.slice(0, MAX_OPENED_AHEAD)) {
      const opening = this.#open(file, signal);
      // Its failure is thrown when the file's turn comes.
      opening.catch(() => {});
      this.#openedAhead.set(file.path, opening);
    }
  }

  /** If it is still connecting, its files will be listed when they come, as new ones are. */
  stopWaiting(): void {
    this.#isLate = this.#connecting !== null;
  }

  throwIfFailed(): void {
    if (this.#isLate) return;
    if (this.failure) throw this.failure;
    if (this.#lister?.isFile && !this.#listing?.files.some(({ role }) => role === 'named'))
      throw new KerfError('failure', `Cannot read ${this.typed}: there is no such file. Check the path.`);
  }

  /** To be called when the first files have been opened. */
  start(watches: boolean): void {
    this.#releaseOpenedAhead();
    this.#isPolling = watches;
    this.#isLate ||= !this.#listing;
    if (watches) this.#pollUntilClosed().catch(() => {});
  }

  list({ files, errors }: Listing): void {
    for (const file of this.#listing?.files ?? [])
      if (!this.#postponed.has(file.stat.identity)) files.push(this.#found(file));
    errors.push(...(this.#listing?.errors ?? []));
  }

  close(): void {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    this.#releaseOpenedAhead();
    tellRemote('release', { host: this.#address });
  }

  #releaseOpenedAhead(): void {
    for (const opening of this.#openedAhead.values()) opening.then((file) => file.release()).catch(() => {});
    this.#openedAhead.clear();
  }

  #found(file: RemoteFound): FoundFile {
    const { path, stat, setPath, isLive, role } = file;
    const prefix = `${hostNameOf(this.#address)}/${this.#setup.prefix}`;
    const { suffix } = this.#setup;
    const open = (signal: AbortSignal): Promise<OpenedFile> => {
      const opening = this.#openedAhead.get(path);
      this.#openedAhead.delete(path);
      return opening ?? this.#open(file, signal);
    };
    return {
      path: describeAddress({ ...this.#address, path }) + suffix,
      name: prefix + file.name + suffix,
      stats: statsOfRemote(this.#address, stat),
      setKey: describeAddress({ ...this.#address, path: setPath }) + suffix,
      setName: prefix + file.setName + suffix,
      isLive,
      role,
      includesMember: role === 'named' ? this.#includesMember : undefined,
      remote: {
        open,
        isRecent: this.#isRecent(file),
        mayCopyLiveFile: (text, signal) => this.#mayCopy(setPath, text, signal),
      },
    };
  }

  /** A rotation stays recent, since a newer one may be opened before it. */
  #isRecent({ stat, setPath, isLive }: RemoteFound): boolean {
    const key = `${stat.identity} ${stat.modified}`;
    const isRecent = this.#recent.has(key) || stat.modified > (this.#rotatedAt.get(setPath) ?? -Infinity);
    if (isRecent && !isLive) this.#recent.add(key);
    return isRecent;
  }

  async #mayCopy(path: string, text: Extent, signal: AbortSignal): Promise<boolean> {
    if (await isStartOfFile(text, { ...this.#address, path }, this.#setup, signal)) return true;
    const live = [...this.#files].map(originalOf).findLast((file) => file.isOpen && file.listed.path === path);
    return live !== undefined && continuesOpenFile(text, live, signal);
  }

  async #open({ path, stat }: ListedFile, signal: AbortSignal): Promise<OpenedFile> {
    const address = { ...this.#address, path };
    try {
      const file = await openRemoteFile(address, stat, this.#setup, signal);
      this.#files.add(file);
      return file;
    } catch (error) {
      if (error instanceof PostponedError) this.#postpone(describeAddress(address), stat).catch(() => {});
      throw error;
    }
  }

  async #postpone(source: string, { identity, size }: RemoteStat): Promise<void> {
    this.#postponed.add(identity);
    await this.#setup.approval.request({ source, bytes: size, isWhole: true }, this.#closing.signal);
    this.#postponed.delete(identity);
    this.#setup.onPolled();
  }

  async #pollFirst(signal: AbortSignal): Promise<void> {
    this.#includesMember = await memberFilterOf(this.#setup);
    await this.#poll(signal);
  }

  /** A login that was refused is not tried again and again, which could lock the account. */
  async #pollUntilClosed(): Promise<void> {
    const { signal } = this.#closing;
    if (this.#connecting) {
      await this.#connecting;
      this.#setup.onFailureChanged();
      this.#setup.onPolled();
    }
    const { pollMilliseconds = POLL_MILLISECONDS } = traitsOf(this.#address);
    for (let failures = 0; !this.failure || this.failure instanceof UnreachableError;) {
      await pause(Math.min(MAX_RETRY_MILLISECONDS, pollMilliseconds * 2 ** failures), null, { signal });
      const before = this.failureText;
      await this.#poll(signal);
      if (this.failureText !== before) this.#setup.onFailureChanged();
      failures = this.failure ? failures + 1 : 0;
      this.#setup.onPolled();
    }
  }

  async #poll(signal: AbortSignal): Promise<void> {
    try {
      const startedAt = Date.now();
      for (const file of this.#files) if (!originalOf(file).isOpen) this.#files.delete(file);
      // A file that is opened from here on may be newer than this listing.
      const files = [...this.#files];
      this.#lister ??= await listerFor(this.#address, this.#setup, signal);
      const listing = await this.#lister.list(signal);
      const byIdentity = new Map(listing.files.map((file) => [file.stat.identity, file]));
      const checks = await Promise.all(files.map((file) => this.#check(file, byIdentity, signal)));
      for (const { original, update, listed } of checks.filter((check) => check !== null))
        original.take(update, startedAt, listed);
      // A rotation that is open needs no second look when it is compressed.
      const open = checks.flatMap((check) => byIdentity.get(check?.listed?.stat.identity ?? '') ?? []);
      this.#noteRotations(this.#listing ? open.filter(({ stat }) => stat.size > MAX_UNASKED_BYTES) : listing.files);
      this.#listing = listing;
      this.#hasHadFiles ||= listing.files.some(({ role }) => role !== 'sibling');
      this.failure = null;
    } catch (error) {
      if (signal.aborted || (!this.#listing && !this.#isLate && toErrorData(error).kind === 'usage')) throw error;
      // A file changed between the listing and its check. The next poll sees how.
      if (!(error instanceof ContentChangedError)) this.failure = error as Error;
    }
  }

  /** Null if the file has been closed meanwhile. */
  async #check(
    file: OpenedFile,
    byIdentity: Map<string, ListedFile>,
    signal: AbortSignal,
  ): Promise<{ original: RemoteFile; update: RemoteUpdate | null; listed?: ListedFile } | null> {
    const original = originalOf(file);
    try {
      const listed = byIdentity.get(original.listed.stat.identity) ?? (await this.#findRenamed(original, signal));
      const update = await original.check(listed);
      if (file instanceof MirroredFile && update && typeof update !== 'string')
        await file.fill(update.extent.size, signal);
      return { original, update, listed };
    } catch (error) {
      if (original.isOpen) throw error;
      return null;
    }
  }

  /** A file may be renamed to any name, or just while its folder is being listed. */
  async #findRenamed(file: RemoteFile, signal: AbortSignal): Promise<ListedFile | undefined> {
    if (!file.isIntact()) return undefined;
    const folder = folderOf(file.listed.path);
    const entries = await callRemote('list', { host: this.#address, folder, namePrefix: '' }, signal).catch(
      (error: unknown) => (error instanceof UnreachableError ? Promise.reject(error) : null),
    );
    const stat = entries?.find(({ identity }) => identity === file.listed.stat.identity);
    return stat && { path: folder + stat.name, stat };
  }

  /** The host's clock may differ from this one, so its times are compared only with each other. */
  #noteRotations(files: readonly RemoteFound[]): void {
    for (const { isLive, setPath, stat } of files)
      if (!isLive) this.#rotatedAt.set(setPath, Math.max(stat.modified, this.#rotatedAt.get(setPath) ?? -Infinity));
  }
}
