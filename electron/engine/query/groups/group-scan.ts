import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { cancelledError } from '../../../../shared/errors.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { LINE_TIMEOUT_MILLISECONDS, endOfWholeLines } from '../follow/source-follower.ts';
import type { Part } from '../select/select-entries.ts';
import type { Source } from '../../core/source/source.ts';
import type { Log } from '../log/log.ts';
import type { GroupFilter } from './group-filter.ts';
import { GroupStore, byBlock } from './group-store.ts';
import type { Group } from '../select/group.ts';
import { Grouper } from './grouper.ts';
import { markedEntries, type MarkedEntry } from './marked-entries.ts';

/** Each round revisits every open group, so a busy log is not read at every write. */
const MIN_PAUSE_MILLISECONDS = 200;

/** The scan's progress in one source. */
interface SourceProgress {
  /** As it was read last; null before the first round. */
  spec: SourceSpec | null;
  grewAt: number;
  /** The passing groups that begin before this are in the store. */
  storedUntil: number;
  stored: number;
  /** The matching groups that may still change, by block, as of the last round. */
  pending: Map<number, Group[]>;
  readBytes: number;
}

interface Listeners {
  onChange(): void;
  /** An entry that was already grouped has changed, so the scan has to start again. */
  onInvalidated(): void;
}

/** Groups a log from its start, since an entry's group depends on earlier entries, and then keeps up as it grows. */
export class GroupScan {
  error: unknown = null;
  /** Whether the log has been read to its end once. */
  isComplete = false;

  readonly #log: Log;
  readonly #sources: readonly Source[];
  readonly #filter: GroupFilter;
  readonly #isHidden: (source: number) => boolean;
  readonly #listeners: Listeners;
  readonly #grouper: Grouper;
  readonly #store: GroupStore;
  readonly #progressBySource: SourceProgress[];
  readonly #changes = new Emitter();
  readonly #stopping = new AbortController();
  #mayHaveChanged = true;
  #isInRound = false;
  #pause = MIN_PAUSE_MILLISECONDS;
  #lineTimeout: NodeJS.Timeout | undefined;
  /** A reference count: the view, plus any reader of all its groups. */
  #users = 1;

  constructor(log: Log, filter: GroupFilter, isHidden: (source: number) => boolean, listeners: Listeners) {
    this.#log = log;
    this.#sources = [...log.sources];
    this.#filter = filter;
    this.#isHidden = isHidden;
    this.#listeners = listeners;
    this.#grouper = new Grouper(filter.work.grouping, { holdsLatest: true });
    this.#store = new GroupStore(this.#sources);
    this.#progressBySource = this.#sources.map(({ origin }) => ({
      spec: null,
      grewAt: Math.min(Date.now(), origin.modified),
      storedUntil: 0,
      stored: 0,
      pending: new Map(),
      readBytes: 0,
    }));
    void this.#work();
  }

  storedUntil(source: number): number {
    return this.#progressBySource[source]!.storedUntil;
  }

  readBytes(source: number): number {
    return this.isComplete ? this.#sources[source]!.size : this.#progressBySource[source]!.readBytes;
  }

  total(source: number): number {
    const { stored, pending } = this.#progressBySource[source]!;
    return [...pending.keys()].reduce((sum, block) => sum + this.#pendingIn(source, block).length, stored);
  }

  countOf(source: number, block: number): number {
    return this.#store.countOf(source, block) + this.#pendingIn(source, block).length;
  }

  /** The passing groups whose first entries start in a block. */
  groupsOf(source: number, block: number): Group[] {
    return [...this.#store.groupsOf(source, block), ...this.#pendingIn(source, block)];
  }

  /** The sorted offsets of the entries in a byte range that belong to matching groups. */
  async entryOffsets(source: Source, from: number, until: number, signal: AbortSignal): Promise<Float64Array> {
    const release = await this.borrow(signal, () => {});
    try {
      const slot = this.#sources.indexOf(source);
      if (slot < 0) return new Float64Array();
      const stored = this.#store.groupsTouching(slot, source.blockOf(from), source.blockOf(until - 1));
      const pending = this.#progressBySource.flatMap((progress) => [...progress.pending.values()]);
      const offsets: number[] = [];
      for (const groups of [stored, ...pending])
        for (const { entries } of groups)
          for (const { source: own, offset } of entries)
            if (own === slot && offset >= from && offset < until) offsets.push(offset);
      return new Float64Array(offsets).sort();
    } finally {
      release();
    }
  }

  grew(source: number): void {
    this.#progressBySource[source]!.grewAt = Date.now();
    this.#wake();
  }

  /** Waits until the groups are known. They stay readable until the returned function is called. */
  async borrow(signal: AbortSignal, onProgress: () => void): Promise<() => void> {
    if (this.#users === 0) throw cancelledError();
    this.#users++;
    try {
      await this.#changes.until(() => {
        if (this.error) throw this.error;
        onProgress();
        return this.isComplete && !this.#isInRound;
      }, signal);
    } catch (error) {
      this.release();
      throw error;
    }
    return () => this.release();
  }

  release(): void {
    if (--this.#users > 0) return;
    this.#stopping.abort();
    clearTimeout(this.#lineTimeout);
    this.#store.close();
  }

  #pendingIn(source: number, block: number): Group[] {
    const { pending, storedUntil } = this.#progressBySource[source]!;
    const groups = pending.get(block) ?? [];
    const isStored = ({ entries }: Group): boolean => entries[0]!.offset < storedUntil;
    return groups.length > 0 && isStored(groups[0]!) ? groups.filter((group) => !isStored(group)) : groups;
  }

  #wake(): void {
    this.#mayHaveChanged = true;
    this.#changes.emit();
  }

  #emitChange(): void {
    this.#changes.emit();
    this.#listeners.onChange();
  }

  async #work(): Promise<void> {
    const { signal } = this.#stopping;
    try {
      // Merging sources that are still being decompressed would put entries in a different order.
      await this.#log.whenDecompressed(signal, () => {});
      for (;;) {
        await this.#changes.until(() => this.#mayHaveChanged, signal);
        this.#mayHaveChanged = false;
        this.#isInRound = true;
        const isConsistent = await this.#readOn(signal);
        this.#isInRound = false;
        this.isComplete = true;
        this.#emitChange();
        if (!isConsistent) return this.#listeners.onInvalidated();
        await pause(this.#pause, null, { signal });
      }
    } catch (error) {
      if (signal.aborted) return;
      this.error = error;
      this.#emitChange();
    }
  }

  /** A half-written line may yet turn out to belong to another group. */
  #readableSpec({ spec }: Source, progress: SourceProgress): SourceSpec {
    const lineTimeout = progress.grewAt + LINE_TIMEOUT_MILLISECONDS - Date.now();
    if (lineTimeout <= 0) return spec;
    const size = endOfWholeLines(spec.extent, Math.max(progress.spec?.extent.size ?? 0, spec.extent.start));
    if (size >= spec.extent.size) return spec;
    clearTimeout(this.#lineTimeout);
    this.#lineTimeout = setTimeout(() => this.#wake(), lineTimeout);
    return { ...spec, extent: { ...spec.extent, size } };
  }

  /** From each source's last entry on, since that may have grown. */
  #unreadParts(): Part[] {
    return this.#sources.map((source, index) => {
      const progress = this.#progressBySource[index]!;
      const spec = this.#readableSpec(source, progress);
      const isUnread = !this.#isHidden(index) && spec.extent.size !== progress.spec?.extent.size;
      progress.spec = spec;
      return { source, spec, from: isUnread ? (this.#grouper.latestOf(index)?.offset ?? 0) : Infinity };
    });
  }

  /** Returns whether the entry is consistent with what was read before. */
  #take(entry: MarkedEntry): boolean {
    const latest = this.#grouper.latestOf(entry.source);
    this.#progressBySource[entry.source]!.readBytes = entry.end;
    if (latest?.offset !== entry.offset) {
      this.#grouper.add(entry);
      return latest === undefined || latest.end === entry.offset;
    }
    if (latest.end === entry.end) return true;
    const isAlike = (['key', 'check', 'bounds', 'level', 'time'] as const).every((name) =>
      Object.is(latest[name], entry[name]),
    );
    return isAlike && this.#grouper.revise(entry) === null;
  }

  async #readOn(signal: AbortSignal): Promise<boolean> {
    const passes = this.#filter.passes;
    for await (const marked of markedEntries(this.#unreadParts(), this.#filter.work, { signal })) {
      throwIfCancelled(signal);
      if (!marked.every((entry) => this.#take(entry))) return false;
      const ready = this.#grouper.takeReady();
      const passing = ready.filter(passes);
      this.#store.add(passing);
      for (const { entries } of passing) this.#progressBySource[entries[0]!.source]!.stored++;
      for (const { entries } of ready) this.#progressBySource[entries[0]!.source]!.storedUntil = entries[0]!.end;
      if (!this.isComplete) this.#emitChange();
      // Yield to the event loop, so that one long result does not block the window's calls.
      await new Promise((resolve) => setImmediate(resolve));
    }
    throwIfCancelled(signal);
    const startedAt = performance.now();
    const passing: Group[] = [];
    for (const groups of this.#grouper.pending()) passing.push(...groups.filter(passes));
    const pending = byBlock(passing, this.#sources);
    this.#pause = Math.max(MIN_PAUSE_MILLISECONDS, 10 * (performance.now() - startedAt));
    for (const [source, progress] of this.#progressBySource.entries()) progress.pending = pending[source]!;
    return true;
  }
}
