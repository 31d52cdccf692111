import type { Direction } from '../../../../shared/api/model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { BlockIndex } from '../../core/index/block-index.ts';
import type { Matches } from '../../core/scan/matches.ts';
import type { ScanOptions } from '../../core/source/run-in-order.ts';
import type { Hit } from '../select/batch.ts';
import type { Source } from '../../core/source/source.ts';
import { SourceView } from '../log/source-view.ts';
import { matchesOf } from '../select/group-batches.ts';
import type { GroupScan } from './group-scan.ts';
import type { Group } from '../select/group.ts';

const EVERYTHING = { query: '', range: null };

/** The groups of a view that begin in one source. Each is positioned at its first entry, so cursors work unchanged. */
export class GroupedSource extends SourceView {
  readonly #scan: GroupScan;
  readonly #slot: number;

  constructor(source: Source, index: BlockIndex, isHidden: boolean, scan: GroupScan, slot: number) {
    super(source, index, isHidden ? null : EVERYTHING, () => {});
    this.#scan = scan;
    this.#slot = slot;
  }

  override get error(): unknown {
    return this.#scan.error;
  }

  override get scannedBytes(): number {
    // The last groups are known only when the scan is complete.
    return Math.max(0, this.#scan.readBytes(this.#slot) - (this.#scan.isComplete ? 0 : 1));
  }

  override get isCounted(): boolean {
    return this.#scan.isComplete;
  }

  override get matches(): number {
    return this.#scan.total(this.#slot);
  }

  override redoFrom(): void {
    this.#scan.grew(this.#slot);
  }

  override scannedCount(block: number): number | null {
    return this.#scan.isComplete ? this.countOf(block) : null;
  }

  /** A block in which no group begins may still hold entries of one. */
  override isEmpty(): boolean {
    return this.isHidden;
  }

  override *hits(offset: number, direction: Direction): Generator<Hit, 'edge' | 'pending'> {
    const scan = this.#scan;
    const isPending = !scan.isComplete && !scan.error && !this.isHidden;
    const isForward = direction === 'forward';
    if (isPending && !isForward && Math.min(offset, this.source.size) > scan.storedUntil(this.#slot)) return 'pending';
    for (const groups of this.#blocks(isForward ? { from: offset } : { until: offset }, direction))
      for (const group of groups) yield { ...group.entries[0]!, group };
    return isPending && isForward ? 'pending' : 'edge';
  }

  /** Waits for the scan, then yields the groups that begin in a byte range, one block at a time. */
  async *groups(pass: ScanOptions): AsyncGenerator<Group[]> {
    const { signal, onBytes, from = 0, until = Infinity } = pass;
    const length = Math.max(0, Math.min(until, this.source.size) - from);
    let reported = 0;
    const release = await this.#scan.borrow(signal, () => {
      const done = Math.floor((length * this.scannedBytes) / Math.max(1, this.source.size));
      onBytes?.(done - reported);
      reported = done;
    });
    try {
      for (const groups of this.#blocks(pass, pass.direction ?? 'forward')) {
        yield groups;
        await new Promise((resolve) => setImmediate(resolve));
        throwIfCancelled(signal);
      }
    } finally {
      release();
    }
  }

  protected override countOf(block: number): number {
    return this.#scan.countOf(this.#slot, block);
  }

  protected override list(from: number, until: number): Matches {
    return matchesOf([...this.#blocks({ from, until }, 'forward')].flat().map(({ entries }) => entries[0]!));
  }

  /** Never gives an empty list. */
  *#blocks(
    { from = 0, until = Infinity }: Pick<ScanOptions, 'from' | 'until'>,
    direction: Direction,
  ): Generator<Group[]> {
    const { source } = this;
    const first = source.blockOf(from);
    const last = source.blockOf(Math.min(until, source.size) - 1);
    const step = direction === 'forward' ? 1 : -1;
    for (let block = step > 0 ? first : last; block >= first && block <= last; block += step) {
      if (this.countOf(block) === 0) continue;
      const groups = this.#scan
        .groupsOf(this.#slot, block)
        .filter(({ entries }) => entries[0]!.offset >= from && entries[0]!.offset < until);
      if (groups.length > 0) yield step > 0 ? groups : groups.reverse();
    }
  }
}
