import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { isCancelled } from '../../../../../shared/errors.ts';
import { describeAddress } from '../../../../../shared/source/remote-address.ts';
import type { ByteRange, SearchedText } from '../../bytes/byte-source.ts';
import { HEAD_BYTES, contentChanged, type HeldBytes } from '../../bytes/content-check.ts';
import { PAGE_BYTES } from '../../bytes/remote-bytes.ts';
import type { RemoteChange } from '../base/protocol.ts';
import type { RemoteStat, Transport } from '../base/transport.ts';
import type { Connection, RequestOptions } from './connection.ts';
import type { PageCache } from './page-cache.ts';

const MAX_PAGES_PER_READ = 64;
/** A file may be renamed again while it is being looked for. */
const MAX_RENAMES = 3;
/** Enough to take in the timestamp of most entries, and little beside the page that it is read with. */
const TAIL_BYTES = 1024;

interface Snapshot {
  path: string;
  stat: RemoteStat;
  /** The file's last bytes. A truncation takes them with it, and another file has others. */
  tail: HeldBytes;
  /** Its first bytes, unless it has a version. They tell apart logs that repeat one long entry, and so end alike. */
  head: Uint8Array;
}

const isSame = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

async function readTail(transport: Transport, path: string, { size, version }: RemoteStat): Promise<HeldBytes | null> {
  const length = Math.min(size, TAIL_BYTES);
  const offset = size - length;
  const bytes = length === 0 ? new Uint8Array() : await transport.read({ path, offset, length, version });
  return bytes.length === length ? { offset, bytes: new Uint8Array(bytes) } : null;
}

async function readHead(transport: Transport, path: string, { size, version }: RemoteStat): Promise<Uint8Array> {
  if (size === 0 || version !== undefined) return new Uint8Array();
  return new Uint8Array(await transport.read({ path, offset: 0, length: Math.min(size, HEAD_BYTES), version }));
}

async function hasTail(transport: Transport, { path, stat, tail }: Snapshot): Promise<boolean> {
  const { offset, bytes } = tail;
  if (bytes.length === 0) return true;
  return isSame(bytes, await transport.read({ path, offset, length: bytes.length, version: stat.version }));
}

/** One remote file's content, read through the cache. It stays the same file when it is renamed within its folder. */
export class CachedFile {
  readonly connection: Connection;

  readonly #id: number;
  readonly #cache: PageCache;
  readonly #label: string;
  /** By page. */
  readonly #arriving = new Map<number, Promise<void>>();
  #snapshot: Snapshot;
  #isClosed = false;

  constructor(id: number, connection: Connection, cache: PageCache, { path, stat }: Pick<Snapshot, 'path' | 'stat'>) {
    this.connection = connection;
    this.#id = id;
    this.#cache = cache;
    this.#label = describeAddress({ ...connection.host, path });
    const nothing = new Uint8Array();
    this.#snapshot = { path, stat: { ...stat, size: 0 }, tail: { offset: 0, bytes: nothing }, head: nothing };
  }

  async update(path: string, stat: RemoteStat): Promise<RemoteChange> {
    const before = this.#snapshot;
    const hasGrown = stat.size > before.stat.size;
    if (stat.size < before.stat.size || (!hasGrown && stat.version !== before.stat.version)) return 'rewritten';
    // The old tail is compared last, so that the new one cannot be of content that replaced the old meanwhile.
    const [tail, head, isIntact, now] = await this.connection.request((transport) =>
      Promise.all([
        hasGrown ? readTail(transport, path, stat) : before.tail,
        readHead(transport, path, stat),
        hasTail(transport, { ...before, path, stat }),
        stat.version === undefined ? transport.stat(path) : stat,
      ]),
    );
    // The name has passed to another file since it was listed, so those bytes say nothing of this one.
    if (now?.identity !== stat.identity) throw contentChanged(this.#label);
    if (!tail || !isIntact || !isSame(before.head, head.subarray(0, before.head.length))) return 'rewritten';
    this.#snapshot = { path, stat, tail, head };
    return hasGrown ? 'grew' : 'same';
  }

  countMissing(ranges: readonly ByteRange[]): number {
    return this.#missingPages(ranges).length * PAGE_BYTES;
  }

  async fetch(ranges: readonly ByteRange[], options: RequestOptions): Promise<void> {
    // A page that another request was fetching may have been withdrawn with it, or be from before the file grew.
    let missing = this.#missingPages(ranges);
    while (missing.length > 0) {
      throwIfCancelled(options.signal);
      const shared = missing.filter((page) => this.#arriving.has(page));
      const own = missing.filter((page) => !this.#arriving.has(page));
      const waits = [...new Set(shared.map((page) => this.#arriving.get(page)!))].map((arriving) =>
        arriving.catch((error: unknown) => (isCancelled(error) && !this.#isClosed ? null : Promise.reject(error))),
      );
      await Promise.all([...waits, ...this.#fetchPages(own, options)]);
      const stillMissing = new Set(this.#missingPages(ranges));
      missing = shared.filter((page) => stillMissing.has(page));
    }
  }

  /** False unless all of it is in the cache. */
  readCached(offset: number, into: Uint8Array): boolean {
    if (offset + into.length > this.#snapshot.stat.size) throw contentChanged(this.#label);
    if (this.#missingPages([{ from: offset, until: offset + into.length }]).length > 0) return false;
    for (let done = 0; done < into.length;) {
      const start = (offset + done) % PAGE_BYTES;
      const length = Math.min(into.length - done, PAGE_BYTES - start);
      this.#cache.read(this.#id, Math.floor((offset + done) / PAGE_BYTES), start, into.subarray(done, done + length));
      done += length;
    }
    return true;
  }

  download({ from, until }: ByteRange, options: RequestOptions): Promise<Uint8Array> {
    const length = until - from;
    return this.#checked({ ...options, bytes: length }, async (transport, { path, stat }) => {
      const bytes = await transport.read({ path, offset: from, length, version: stat.version });
      return bytes.length === length ? bytes : undefined;
    });
  }

  search(range: ByteRange, literals: SearchedText[], options: RequestOptions): Promise<ByteRange[] | null> {
    return this.#checked(
      options,
      async (transport, { path }) => transport.search?.({ path, ...range, literals }) ?? null,
    );
  }

  close(): void {
    this.#isClosed = true;
    this.#cache.forget(this.#id);
  }

  #missingPages(ranges: readonly ByteRange[]): number[] {
    const pages = new Set<number>();
    for (const range of ranges) {
      const until = Math.min(range.until, this.#snapshot.stat.size);
      const from = Math.max(0, range.from);
      for (let page = Math.floor(from / PAGE_BYTES); from < until && page * PAGE_BYTES < until; page++)
        if (this.#cache.lengthOf(this.#id, page) < Math.min(PAGE_BYTES, until - page * PAGE_BYTES)) pages.add(page);
    }
    return [...pages].sort((a, b) => a - b);
  }

  /** Fetches each run of adjacent pages with one read. */
  #fetchPages(pages: number[], options: RequestOptions): Promise<void>[] {
    const runs: number[][] = [];
    for (const page of pages) {
      const run = runs.at(-1);
      if (run?.at(-1) === page - 1 && run.length < MAX_PAGES_PER_READ) run.push(page);
      else runs.push([page]);
    }
    return runs.map((run) => {
      const arriving = this.#fetchRun(run, options).finally(() => run.forEach((page) => this.#arriving.delete(page)));
      for (const page of run) this.#arriving.set(page, arriving);
      return arriving;
    });
  }

  async #fetchRun(run: number[], options: RequestOptions): Promise<void> {
    const from = run[0]! * PAGE_BYTES;
    const until = Math.min(from + run.length * PAGE_BYTES, this.#snapshot.stat.size);
    const bytes = await this.download({ from, until }, options);
    if (this.#isClosed) return;
    for (const [index, page] of run.entries())
      this.#cache.write(this.#id, page, bytes.subarray(index * PAGE_BYTES, (index + 1) * PAGE_BYTES));
  }

  /** Work on the file counts only if the file is unchanged after it. It gives undefined if it finds a change itself. */
  async #checked<T>(
    options: RequestOptions,
    work: (transport: Transport, snapshot: Snapshot) => Promise<T | undefined>,
  ): Promise<T> {
    for (let renames = 0; renames <= MAX_RENAMES; renames++) {
      const snapshot = this.#snapshot;
      const [result, isIntact] = await this.connection.request(
        (transport) =>
          Promise.all([work(transport, snapshot), snapshot.stat.version !== undefined || hasTail(transport, snapshot)]),
        options,
      );
      if (result !== undefined && isIntact) return result;
      if (this.#snapshot === snapshot && !(await this.#findRenamed())) break;
    }
    throw contentChanged(this.#label);
  }

  async #findRenamed(): Promise<boolean> {
    const { path, stat } = this.#snapshot;
    if (stat.version !== undefined) return false;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const entries = await this.connection.request(async (transport) => transport.list?.(folder, ''));
    const renamed = entries?.find(({ identity, name }) => identity === stat.identity && folder + name !== path);
    if (renamed) this.#snapshot = { ...this.#snapshot, path: folder + renamed.name };
    return renamed !== undefined;
  }
}
