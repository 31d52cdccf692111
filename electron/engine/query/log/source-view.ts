import type { Direction } from '../../../../shared/api/model.ts';
import { ENTRIES } from '../../core/blocks/block-summary.ts';
import { Neighbours } from '../select/neighbours.ts';
import { ContextEntries } from './context-entries.ts';
import { matchesOf } from '../select/group-batches.ts';
import { assumedBytesOf, isBlockOutside } from '../../core/index/assumed-range.ts';
import type { BlockIndex } from '../../core/index/block-index.ts';
import { compileSummaryCount, passesAll, type Filter } from '../../core/scan/filter.ts';
import { END, MATCH_LENGTH, OFFSET, TIME, type Matches } from '../../core/scan/matches.ts';
import { runList, type CountWork } from '../../core/scan/scan-tasks.ts';
import { BlockPass } from '../../core/source/block-pass.ts';
import type { Hit } from '../select/batch.ts';
import type { Source } from '../../core/source/source.ts';
import { isPermanent } from './permanent-error.ts';

/** Without a filter, a page is read in steps that start at this size and double. */
const FIRST_STEP_BYTES = 8 * 1024;
/** At most this many unindexed blocks are counted synchronously. */
const MAX_BLOCKS_COUNTED = 16;

/**
 * One source through a filter. It keeps only the number of matches in each block; their positions are found again
 * when rows are read, which takes a fraction of a millisecond and keeps memory flat however many there are.
 */
export class SourceView {
  readonly source: Source;
  readonly index: BlockIndex;
  readonly contextEntries = new ContextEntries();

  /** A source that is switched off has no matches, and is never read. */
  readonly isHidden: boolean;

  readonly #filter: Filter;
  /** The offsets behind the filter's `among`, for reads on this thread. */
  readonly #only: Float64Array | undefined;
  /** Null when every entry passes. */
  readonly #scan: BlockPass | null = null;

  constructor(source: Source, index: BlockIndex, filter: Filter | null, onChange: () => void, only?: Float64Array) {
    this.#only = only;
    this.source = source;
    this.index = index;
    this.isHidden = filter === null;
    this.#filter = filter ?? { query: '', range: null };
    if (filter && passesAll(filter)) return;
    const countBySummary = compileSummaryCount(this.#filter);
    const listedBlocks = only && new Set(only.map((offset) => source.blockOf(offset)));
    const bytes = assumedBytesOf(index, this.#filter.range);
    const shortcut = (block: number): number[] | null => {
      if (filter === null || listedBlocks?.has(block) === false || isBlockOutside(index, block, bytes)) return [0];
      const summary = index.summaryOf(block);
      const count = summary && countBySummary(summary);
      return count === null ? null : [count];
    };
    const work: CountWork = { kind: 'count', filter: this.#filter };
    this.#scan = new BlockPass(source, {
      work,
      rowLength: 1,
      priority: 'urgent',
      shortcut,
      bytes,
      onChange,
    });
  }

  get error(): unknown {
    return this.#scan?.error ?? null;
  }

  get scannedBytes(): number {
    if (!this.#scan) return this.index.indexedBytes;
    return this.#scan.isComplete
      ? this.source.size
      : Math.min(this.source.size, this.source.startOfBlock(this.#scan.doneCount));
  }

  /** Whether every block has a count, so that matches can be numbered. */
  get isCounted(): boolean {
    const scan = this.#scan;
    if (!scan) return false;
    for (let block = scan.blockCount - 1; block >= 0; block--) if (!scan.isKnown(block)) return false;
    return true;
  }

  get matches(): number {
    return this.#scan ? this.#scan.rows.reduce((sum, count) => sum + count, 0) : this.index.total()[ENTRIES]!;
  }

  scanFrom(offset: number): void {
    this.#scan?.workFrom(this.source.blockOf(offset));
  }

  redoFrom(offset: number): void {
    this.#scan?.redoFrom(this.source.blockOf(offset));
    if (this.contextEntries.count === 0) return;
    const entries = new Neighbours(this.source.spec);
    this.contextEntries.renewFrom(offset, (start) => entries.nearest(start, start + 1, 'forward', 1)[0]);
  }

  stop(): void {
    this.#scan?.stop();
  }

  /** The matches in a block; null without a filter, and until the block is scanned as it now is. */
  scannedCount(block: number): number | null {
    return this.#scan?.isDone(block) ? this.#scan.rows[block]! : null;
  }

  /** Whether a block is known to hold no match. */
  isEmpty(block: number): boolean {
    if (this.isHidden) return true;
    if (this.#scan) return this.#scan.isDone(block) && this.#scan.rows[block] === 0;
    return this.index.summaryOf(block)?.[ENTRIES] === 0;
  }

  /** As `hits`, with the entries that are shown as context among them. */
  rows(offset: number, direction: Direction): Generator<Hit, 'edge' | 'pending'> {
    const hits = this.hits(offset, direction);
    return this.contextEntries.count === 0 ? hits : this.contextEntries.among(hits, offset, direction);
  }

  /** The hits that start at or after `offset`, or going backward before it. Returns why there are no more. */
  *hits(offset: number, direction: Direction): Generator<Hit, 'edge' | 'pending'> {
    const { source } = this;
    if (this.isHidden) return 'edge';
    const isForward = direction === 'forward';
    let step = this.#scan ? Infinity : FIRST_STEP_BYTES;
    for (let at = Math.min(offset, source.size); isForward ? at < source.size : at > 0; step *= 2) {
      const block = source.blockOf(isForward ? at : at - 1);
      if (this.#scan && !this.#scan.isKnown(block)) {
        if (isPermanent(this.#scan.error)) return 'edge';
        this.#scan.workFrom(block);
        if (!this.#scan.isKnown(block)) return 'pending';
      }
      const from = isForward ? at : Math.max(source.startOfBlock(block), at - step);
      const until = isForward ? Math.min(source.startOfBlock(block + 1), at + step) : at;
      at = isForward ? until : from;
      if (this.isEmpty(block)) continue;
      const matches = this.list(from, until);
      // Within a huge entry, skip to the next one.
      if (matches.length === 0 && !this.#scan)
        at = isForward
          ? (source.finder.firstEntryStart(at)?.offset ?? source.size)
          : (source.finder.lastEntryStart(0, at)?.offset ?? -1) + 1;
      for (let done = 0; done < matches.length; done += MATCH_LENGTH) {
        const row = isForward ? done : matches.length - MATCH_LENGTH - done;
        yield { offset: matches[row + OFFSET]!, end: matches[row + END]!, time: matches[row + TIME]! };
      }
    }
    return 'edge';
  }

  /** The matches that start in `[from, until)`, as far as they are scanned. */
  count(from: number, until: number): number {
    const { source } = this;
    const end = Math.min(until, source.size);
    let total = 0;
    let budget = MAX_BLOCKS_COUNTED;
    for (let block = source.blockOf(from); from < end && source.startOfBlock(block) < end; block++) {
      const [blockStart, blockEnd] = [
        source.startOfBlock(block),
        Math.min(source.size, source.startOfBlock(block + 1)),
      ];
      const known = this.countOf(block);
      if (known !== null && (known === 0 || (from <= blockStart && end >= blockEnd))) total += known;
      else if (known !== null || (!this.#scan && budget-- > 0))
        total += this.list(Math.max(from, blockStart), Math.min(end, blockEnd)).length / MATCH_LENGTH;
    }
    return total;
  }

  /** The offset of the match that has `ordinal` others before it; the source's size if there is none. */
  offsetOfMatch(ordinal: number): number {
    const { source } = this;
    let left = ordinal;
    for (let block = 0; block < source.blockCount; block++) {
      const count = this.countOf(block) ?? 0;
      if (left < count)
        return (
          this.list(source.startOfBlock(block), source.startOfBlock(block + 1))[left * MATCH_LENGTH + OFFSET] ??
          source.size
        );
      left -= count;
    }
    return source.size;
  }

  protected countOf(block: number): number | null {
    if (this.#scan) return this.#scan.isKnown(block) ? this.#scan.rows[block]! : null;
    return this.index.summaryOf(block)?.[ENTRIES] ?? null;
  }

  /** A query may have to read all of a huge entry. The scan has done so, and its count shows whether it matched. */
  protected list(from: number, until: number): Matches {
    const { source } = this;
    const block = source.blockOf(from);
    const count = this.scannedCount(block);
    const huge = count === null ? null : this.#hugeLastEntry(block);
    if (huge === null || huge.offset < from || huge.offset >= until) return this.#search(from, until);
    const others = this.#search(source.startOfBlock(block), huge.offset);
    const matches = this.#search(from, huge.offset);
    return count! > others.length / MATCH_LENGTH ? Float64Array.from([...matches, ...matchesOf([huge])]) : matches;
  }

  /** The last entry that starts in a block, if it is too long to be held in memory. */
  #hugeLastEntry(block: number): Hit | null {
    const { source } = this;
    const last = source.finder.lastEntryStart(source.startOfBlock(block), source.startOfBlock(block + 1));
    if (last === null) return null;
    const end = source.finder.firstEntryStart(last.offset + 1)?.offset ?? source.size;
    return end - last.offset > source.spec.geometry.entryBytes ? { ...last, end } : null;
  }

  #search(from: number, until: number): Matches {
    const spec = this.#only ? { ...this.source.spec, among: this.#only } : this.source.spec;
    const end = Math.min(until, spec.extent.size);
    if (from >= end) return new Float64Array();
    return runList({ kind: 'list', filter: this.#filter, joins: false, spec, from, until: end });
  }
}
