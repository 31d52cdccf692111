import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import type { ByteRange } from '../../io/bytes/byte-source.ts';
import { MAX_BLOCKS_PER_TASK, type Priority } from '../pool/pool.ts';
import type { Work } from '../pool/task.ts';
import type { Source } from './source.ts';

export interface BlockPassOptions {
  work: Work<Float64Array>;
  /** The length of the row that the work gives for each block. */
  rowLength: number;
  priority: Priority;
  /** Gives a block's row without reading it, where that can be done. */
  shortcut?: (block: number) => ArrayLike<number> | null;
  /** The blocks outside it have shortcuts. */
  bytes?: ByteRange | null;
  /** Called when rows have arrived from `firstBlock` on, and when the pass fails. */
  onChange(firstBlock: number): void;
}

const WAITING = 0;
const RUNNING = 1;
const DONE = 2;

/** Computes one row for each block of a source, nearest the focus first, and keeps the rows current as the source grows. */
export class BlockPass {
  /** A block's row stays readable while it is recomputed after growth. */
  rows = new Float64Array(0);
  error: unknown = null;

  readonly #source: Source;
  readonly #options: BlockPassOptions;
  readonly #stopping = new AbortController();
  #states = new Uint8Array(0);
  /** 1 for a block that has a row, which may be outdated. */
  #known = new Uint8Array(0);
  /** Blocks that grew while a task was reading them, and must be read again. */
  readonly #stale = new Set<number>();
  #blockCount = 0;
  #doneCount = 0;
  #running = 0;
  #focus = 0;
  /** Starts at one block, so that the first rows come at once, and doubles. */
  #taskLength = 1;
  #isStarted = false;

  constructor(source: Source, options: BlockPassOptions) {
    this.#source = source;
    this.#options = options;
    if (options.bytes) source.tasks.expectScan(this.#stopping.signal, options.bytes);
    this.#resize();
  }

  get blockCount(): number {
    return this.#blockCount;
  }

  get doneCount(): number {
    return this.#doneCount;
  }

  get isComplete(): boolean {
    return this.#doneCount === this.#blockCount;
  }

  isKnown(block: number): boolean {
    return this.#known[block] === 1;
  }

  isDone(block: number): boolean {
    return this.#states[block] === DONE;
  }

  /** Takes cached rows for the first blocks, before the work starts. */
  seed(rows: Float64Array): void {
    const count = Math.min(this.#blockCount, rows.length / this.#options.rowLength);
    this.rows.set(rows.subarray(0, count * this.#options.rowLength));
    this.#states.fill(DONE, 0, count);
    this.#known.fill(1, 0, count);
    this.#doneCount = count;
    this.#options.onChange(0);
  }

  /** Starts the work, or moves its focus to another block. */
  workFrom(block: number): void {
    const isMoved = Math.abs(block - this.#focus) > MAX_BLOCKS_PER_TASK;
    if (isMoved) this.#taskLength = 1;
    this.#focus = block;
    this.#isStarted = true;
    this.#fill();
  }

  /** To be called when the source has grown. */
  redoFrom(firstBlock: number): void {
    for (let block = firstBlock; block < this.#blockCount; block++) {
      if (this.#states[block] === RUNNING) this.#stale.add(block);
      if (this.#states[block] !== DONE) continue;
      this.#states[block] = WAITING;
      this.#doneCount--;
    }
    this.#resize();
    this.#fill();
  }

  stop(): void {
    this.#stopping.abort();
  }

  #resize(): void {
    this.#blockCount = this.#source.blockCount;
    if (this.#blockCount <= this.#states.length) return;
    const capacity = Math.ceil(this.#blockCount * 1.1);
    const enlarged = <Rows extends Uint8Array | Float64Array>(old: Rows, larger: Rows): Rows => {
      larger.set(old);
      return larger;
    };
    this.#states = enlarged(this.#states, new Uint8Array(capacity));
    this.#known = enlarged(this.#known, new Uint8Array(capacity));
    this.rows = enlarged(this.rows, new Float64Array(capacity * this.#options.rowLength));
  }

  /** The waiting block nearest the focus, and the direction to go on in. */
  #nearestWaiting(): { block: number; step: 1 | -1 } | null {
    const states = this.#states.subarray(0, this.#blockCount);
    const ahead = states.indexOf(WAITING, this.#focus);
    const behind = this.#focus > 0 ? states.lastIndexOf(WAITING, this.#focus - 1) : -1;
    if (ahead >= 0 && (behind < 0 || ahead - this.#focus <= this.#focus - behind)) return { block: ahead, step: 1 };
    return behind >= 0 ? { block: behind, step: -1 } : null;
  }

  #fill(): void {
    let firstFinished = Infinity;
    while (this.#isStarted && this.#running < this.#source.tasks.capacity && !this.#stopping.signal.aborted) {
      const nearest = this.#nearestWaiting();
      if (!nearest) break;
      const { block, step } = nearest;
      const row = this.#options.shortcut?.(block);
      if (row) firstFinished = Math.min(firstFinished, this.#takeShortcuts(block, step, row));
      else void this.#run(...this.#runFrom(block, step));
    }
    if (firstFinished < Infinity) this.#options.onChange(firstFinished);
  }

  /** Goes on as long as the blocks have shortcuts, and returns the lowest of them. */
  #takeShortcuts(first: number, step: 1 | -1, firstRow: ArrayLike<number>): number {
    let block = first;
    for (let row: ArrayLike<number> | null = firstRow; row; block += step) {
      this.#finish(block, 1, row);
      row = this.#isWaiting(block + step) ? this.#options.shortcut!(block + step) : null;
    }
    return Math.min(first, block - step);
  }

  /** The first block and the length of a task that begins at `start`. */
  #runFrom(start: number, step: 1 | -1): [first: number, count: number] {
    const length = step === 1 ? this.#source.tasks.alignedLength(start, this.#taskLength) : this.#taskLength;
    let count = 1;
    for (let block = start + step; count < length; block += step, count++)
      if (!this.#isWaiting(block) || this.#options.shortcut?.(block)) break;
    return [step === 1 ? start : start - count + 1, count];
  }

  #isWaiting(block: number): boolean {
    return block < this.#blockCount && this.#states[block] === WAITING;
  }

  async #run(first: number, count: number): Promise<void> {
    const source = this.#source;
    const { work, priority } = this.#options;
    const { signal } = this.#stopping;
    this.#states.fill(RUNNING, first, first + count);
    this.#running++;
    this.#taskLength = Math.min(2 * this.#taskLength, source.tasks.maxTaskBlocks(this.#blockCount - this.#doneCount));
    try {
      const rows = await source.tasks.run(
        work,
        source.startOfBlock(first),
        source.startOfBlock(first + count),
        signal,
        priority,
      );
      if (signal.aborted) return;
      this.#finish(first, count, rows);
    } catch (error) {
      if (signal.aborted) return;
      this.error = failureUnlessRequested(error, signal);
      this.stop();
    }
    this.#running--;
    this.#options.onChange(first);
    this.#fill();
  }

  #finish(first: number, count: number, rows: ArrayLike<number>): void {
    this.rows.set(rows, first * this.#options.rowLength);
    this.#known.fill(1, first, first + count);
    this.#states.fill(DONE, first, first + count);
    this.#doneCount += count;
    for (const block of this.#stale) {
      if (block < first || block >= first + count) continue;
      this.#stale.delete(block);
      this.#states[block] = WAITING;
      this.#doneCount--;
    }
  }
}
