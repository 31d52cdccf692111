import type { Stats } from 'node:fs';
import { describeAddress, type RemoteAddress } from '../../../../shared/source/remote-address.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { nextByteSourceId, type ByteRange, type RemoteAccess } from '../../io/bytes/byte-source.ts';
import { HEAD_BYTES, TAIL_BYTES, contentChanged } from '../../io/bytes/content-check.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { fingerprintOf, type Fingerprint } from '../../io/bytes/fingerprint.ts';
import { endOfNuls } from '../../io/bytes/holes.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
import { PAGE_BYTES, RemoteBytes } from '../../io/bytes/remote-bytes.ts';
import type { RemoteChange } from '../../io/remote/base/protocol.ts';
import type { RemoteStat } from '../../io/remote/base/transport.ts';
import { READ_CHANNEL, callRemote, tellRemote } from '../../io/remote/call-remote.ts';
import type { FetchApproval } from './fetch-approval.ts';
import { statsOfRemote } from './remote-stats.ts';

/** A refresh reads new text at once to check its format, unless there is more than this. A window fetches no more. */
const MAX_PREFETCHED_GROWTH_BYTES = 16 * 1024 * 1024;
/** A refresh also reads the last entries before the growth, and after it. */
const END_BYTES = 64 * 1024;

export interface RemoteFileSetup {
  approval: FetchApproval;
  /** For a follower, which reads all that arrives: growth counts only once it is fetched, so no read of it can fail. */
  fetchesGrowth: boolean;
}

/** Where a file was listed, and what was said of it. */
export interface ListedFile {
  path: string;
  stat: RemoteStat;
}

/** What a check has found. It takes effect at the next `refresh`. */
export type RemoteUpdate = { extent: Extent; fingerprint: Fingerprint; stat: RemoteStat } | 'rewritten' | 'deleted';

/** A log's file on another machine, read in place. Its input path checks it for changes, so `refresh` never waits. */
export class RemoteFile implements InputFile {
  extent!: Extent;
  fingerprint!: Fingerprint;
  stats!: Stats;
  seenAt = Date.now();
  readonly location = null;
  readonly mayHaveBeenEdited = false;
  /** Where it was last seen. */
  listed: ListedFile;

  readonly #id = nextByteSourceId();
  readonly #label: string;
  readonly #address: RemoteAddress;
  readonly #setup: RemoteFileSetup;
  readonly #access: RemoteAccess;
  #update: RemoteUpdate | null = null;
  #checkedAt = this.seenAt;
  #users = 1;

  static async open(address: RemoteAddress, stat: RemoteStat, setup: RemoteFileSetup): Promise<RemoteFile> {
    const file = new RemoteFile(address, stat, setup);
    try {
      const { path } = address;
      tellRemote('open', { file: file.#id, host: address, path, stat });
      const change = await callRemote('update', { file: file.#id, path, stat });
      if (change === 'rewritten') throw contentChanged(file.#label);
      file.take(await file.#snapshot(stat, null), Date.now());
      file.refresh();
      return file;
    } catch (error) {
      file.release();
      throw error;
    }
  }

  private constructor(address: RemoteAddress, stat: RemoteStat, setup: RemoteFileSetup) {
    const file = this.#id;
    const { approval } = setup;
    this.listed = { path: address.path, stat };
    const source = (this.#label = describeAddress(address));
    this.#address = address;
    this.#setup = setup;
    this.#access = {
      fetch: (ranges, { signal, isUrgent = true } = {}) => callRemote('fetch', { file, ranges, isUrgent }, signal),
      countMissing: (ranges) => callRemote('countMissing', { file, ranges }),
      search: (range, literals) => callRemote('search', { file, range, literals }),
      get needsApproval() {
        return approval.isNeededFor(source);
      },
      approve: (bytes, signal) =>
        approval.request({ source, bytes, isWhole: bytes >= this.extent.size - this.extent.start }, signal),
    };
  }

  get isOpen(): boolean {
    return this.#users > 0;
  }

  /** Reads past the cache. */
  download(range: ByteRange, signal?: AbortSignal): Promise<Uint8Array> {
    return callRemote('download', { file: this.#id, range }, signal);
  }

  /** Compares it with a new listing, in which it may be missing. Null if it is as it was. */
  async check(listed: ListedFile | undefined): Promise<RemoteUpdate | null> {
    if (!this.isIntact()) return this.#update;
    if (!listed) return 'deleted';
    const { path, stat } = listed;
    const { stat: before } = this.listed;
    const isUntouched =
      stat.size === before.size && stat.modified === before.modified && stat.version === before.version;
    if (isUntouched && path === this.listed.path) return null;
    if ((await callRemote('update', { file: this.#id, path, stat })) === 'rewritten') return 'rewritten';
    const fetchesAll = this.#setup.fetchesGrowth || stat.size - before.size <= MAX_PREFETCHED_GROWTH_BYTES;
    await this.#access.fetch([{ from: (fetchesAll ? before.size : stat.size) - END_BYTES, until: stat.size }]);
    return this.#snapshot(stat, this.extent);
  }

  take(update: RemoteUpdate | null, checkedAt: number, listed = this.listed): void {
    this.listed = listed;
    this.#update = update ?? this.#update;
    this.#checkedAt = checkedAt;
  }

  refresh(): RemoteChange {
    const update = this.#update;
    this.seenAt = this.#checkedAt;
    if (update === null) return 'same';
    if (update === 'deleted') this.stats.nlink = 0;
    if (update === 'deleted' || update === 'rewritten') return 'rewritten';
    this.#update = null;
    this.stats = statsOfRemote(this.#address, update.stat);
    if (update.extent.size === this.extent?.size) return 'same';
    [this.extent, this.fingerprint] = [update.extent, update.fingerprint];
    return 'grew';
  }

  isIntact(): boolean {
    return this.#update !== 'rewritten' && this.#update !== 'deleted';
  }

  isModifiedInPlace(): boolean {
    return false;
  }

  takeModificationInPlace(): boolean {
    return false;
  }

  markLost(): void {
    if (this.isIntact()) this.#update = 'rewritten';
  }

  async holding<T>(work: () => Promise<T>): Promise<T> {
    this.retain();
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) tellRemote('close', { file: this.#id });
  }

  async #snapshot(stat: RemoteStat, before: Extent | null): Promise<RemoteUpdate> {
    const { size } = stat;
    const byteSource = new RemoteBytes({ id: this.#id, label: this.#label, size, channel: READ_CHANNEL }, this.#access);
    const whole = { byteSource, start: before?.start ?? 0, size };
    await this.#access.fetch([
      { from: whole.start, until: whole.start + HEAD_BYTES },
      { from: size - TAIL_BYTES, until: size },
    ]);
    const extent = before && before.start < before.size ? whole : { ...whole, start: await startOfText(whole) };
    return { extent, fingerprint: await timeSliced(() => fingerprintOf(extent), undefined), stat };
  }
}

/**
 * Truncating a file under a writer that keeps its position leaves a hole of NULs in front. It may be gigabytes long, so
 * its end is found by binary search: no page of a log's text is all NULs.
 */
async function startOfText(extent: Extent): Promise<number> {
  const textIn = (page: number): Promise<number | null> =>
    timeSliced(() => {
      const bytes = readRange(extent, page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
      const nuls = endOfNuls(bytes, 0, bytes.length);
      return nuls < bytes.length ? page * PAGE_BYTES + nuls : null;
    }, undefined);
  let start = extent.size;
  // The distance doubles at first, so that a later hole is not taken for a part of the first.
  for (let low = 0, high = Math.ceil(extent.size / PAGE_BYTES); low < high;) {
    const page = Math.min(2 * low, Math.floor((low + high) / 2));
    const found = await textIn(page);
    if (found === null) low = page + 1;
    else [high, start] = [page, found];
  }
  return start;
}
