import { cancelledError } from '../../../../shared/errors.ts';
import { LINES, SUMMARY_LENGTH, appendSummary, emptySummary } from '../blocks/block-summary.ts';
import { countLineBreaks, skipLineBreaks } from '../../io/bytes/count-lines.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { BlockPass } from '../source/block-pass.ts';
import type { Source } from '../source/source.ts';

/** Detection has fetched most of such a file already. */
const MAX_UNASKED_REMOTE_BYTES = 1024 * 1024;

/** A spool takes far longer to fill than to index. The size of a compressed file's text is known only in the end. */
export const isWorthCaching = ({ size, file, isFilling }: Source): boolean =>
  (file.location !== null || file.compressedBytes !== undefined) &&
  (size >= thresholds.minCachedSourceBytes || isFilling);

/** A summary for each block of a source, built in the background. Nothing is kept for a single line. */
export class BlockIndex {
  readonly changes = new Emitter();
  /** Whether it has not started because it would fetch a remote file, which the user has yet to approve. */
  isDeferred: boolean;

  readonly #source: Source;
  readonly #pass: BlockPass;
  /** The number of lines before each block, as far as the blocks before it are known. */
  readonly #linesBefore = [0];
  #isStopped = false;
  #store = (): void => {};

  constructor(source: Source) {
    this.#source = source;
    this.isDeferred = source.size > MAX_UNASKED_REMOTE_BYTES && this.#needsApproval;
    this.#pass = new BlockPass(source, {
      work: { kind: 'index' },
      rowLength: SUMMARY_LENGTH,
      priority: 'background',
      onChange: (firstBlock) => {
        this.#linesBefore.length = Math.min(this.#linesBefore.length, firstBlock + 1);
        this.#store();
        this.changes.emit();
      },
    });
  }

  get source(): Source {
    return this.#source;
  }

  get error(): unknown {
    return this.#pass.error;
  }

  get isComplete(): boolean {
    return this.#pass.isComplete;
  }

  get indexedBytes(): number {
    return this.isComplete
      ? this.#source.size
      : Math.min(this.#source.size, this.#source.startOfBlock(this.#pass.doneCount));
  }

  get #needsApproval(): boolean {
    return this.#source.spec.extent.byteSource.remote?.needsApproval === true;
  }

  /** Loads the source's cached summaries, and indexes the rest. */
  start(): void {
    this.isDeferred &&= this.#needsApproval;
    if (this.isDeferred) return;
    if (!isWorthCaching(this.#source)) return this.#pass.workFrom(0);
    void import('./index-cache.ts').then(({ readCachedIndex, writeCachedIndex }) => {
      if (this.#isStopped) return;
      this.#pass.seed(readCachedIndex(this.#source));
      let cachedBlocks = this.#pass.doneCount;
      this.#store = (): void => {
        const { rows, blockCount } = this.#pass;
        const newBytes = this.#source.startOfBlock(blockCount - cachedBlocks);
        if (!this.isComplete || this.#source.isFilling || newBytes < thresholds.minCachedSourceBytes) return;
        writeCachedIndex(this.#source, rows.subarray(0, blockCount * SUMMARY_LENGTH));
        cachedBlocks = blockCount;
      };
      this.#pass.workFrom(0);
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#pass.stop();
    this.changes.emit();
  }

  /** To be called when the source has grown. */
  redoFrom(offset: number): void {
    this.#pass.redoFrom(this.#source.blockOf(offset));
  }

  /** Null until the block is indexed as it now is. */
  summaryOf(block: number): Float64Array | null {
    return this.#pass.isDone(block)
      ? this.#pass.rows.subarray(block * SUMMARY_LENGTH, (block + 1) * SUMMARY_LENGTH)
      : null;
  }

  /** One summary of all the blocks known. */
  total(): Float64Array {
    const total = emptySummary();
    for (let block = 0; block < this.#pass.blockCount; block++) {
      if (this.#pass.isKnown(block)) appendSummary(total, this.#pass.rows, block * SUMMARY_LENGTH);
    }
    return total;
  }

  /** Waits until the source, as large as it is now, is indexed, or until `isEnough` holds. */
  async whenIndexed(signal: AbortSignal, onProgress?: () => void, isEnough?: () => boolean): Promise<void> {
    if (this.isDeferred) await this.#source.spec.extent.byteSource.remote!.approve(this.#source.size, signal);
    const blocks = this.#pass.blockCount;
    return this.changes.until(() => {
      if (this.error) throw this.error;
      if (this.#isStopped) throw cancelledError();
      onProgress?.();
      return this.#knownFromStart() >= blocks || isEnough?.() === true;
    }, signal);
  }

  /** The number, from 1, of the line that starts at `offset`; null until the index has come that far. */
  lineAt(offset: number): number | null {
    const block = this.#source.blockOf(offset);
    if (block > this.#knownFromStart()) return null;
    const { extent } = this.#source.spec;
    const blockStart = this.#source.startOfBlock(block);
    const ownLines =
      blockStart <= extent.start
        ? 1 + countLineBreaks(extent, extent.start, offset)
        : countLineBreaks(extent, blockStart - 1, offset);
    return this.#linesBefore[block]! + ownLines;
  }

  /** Null if the index has not come to that line, or there is none. */
  offsetOfLine(line: number): number | null {
    const block = Math.min(
      this.#knownFromStart(),
      Math.max(
        0,
        this.#linesBefore.findLastIndex((before) => before < line),
      ),
    );
    if (block === this.#knownFromStart()) return null;
    const { extent } = this.#source.spec;
    const blockStart = this.#source.startOfBlock(block);
    const ownLine = line - this.#linesBefore[block]!;
    if (blockStart > extent.start) return skipLineBreaks(extent, blockStart - 1, ownLine);
    return ownLine <= 1 ? extent.start : skipLineBreaks(extent, extent.start, ownLine - 1);
  }

  /** How many blocks are known without a gap from the start. */
  #knownFromStart(): number {
    const linesBefore = this.#linesBefore;
    for (let block = linesBefore.length - 1; block < this.#pass.blockCount && this.#pass.isKnown(block); block++) {
      linesBefore.push(linesBefore[block]! + this.#pass.rows[block * SUMMARY_LENGTH + LINES]!);
    }
    return linesBefore.length - 1;
  }
}
