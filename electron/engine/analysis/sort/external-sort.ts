import { readRange } from '../../io/bytes/extent.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import { compareRows, ROW_LENGTH, sizeOf, SortRowList, type SortRows } from './sort-rows.ts';

/** Rows beyond this size are sorted and written to a spool as one run. */
const MAX_RUN_BYTES = 24 * 1024 * 1024;
/** Runs are written, read and merged in chunks of about this size. */
const CHUNK_BYTES = 64 * 1024;
/** Rows are dropped once there are this many more than are needed. */
const MIN_SURPLUS_ROWS = 1024;

/** Where a chunk lies in the spool: its cells, then its bytes. */
export interface StoredChunk {
  offset: number;
  end: number;
  length: number;
}

/** Chunks of rows on disk. */
export class RowSpool {
  readonly #spool = new Spool('the sort', new SpoolQuota('the entries to sort'));

  write({ length, cells, bytes }: SortRows): StoredChunk {
    const offset = this.#spool.size;
    this.#spool.append(Buffer.concat([new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength), bytes]));
    return { offset, end: this.#spool.size, length };
  }

  read({ offset, end, length }: StoredChunk): SortRows {
    const stored = readRange({ ...this.#spool.file.extent, size: this.#spool.size }, offset, end);
    const cells = new Float64Array(stored.buffer, 0, length * ROW_LENGTH);
    return { length, cells, bytes: stored.subarray(cells.byteLength) };
  }

  close(): void {
    this.#spool.close();
  }
}

/** The next row of a run. */
interface Head {
  rest: Iterator<SortRows>;
  rows: SortRows;
  row: number;
}

function* chunksOf(rows: SortRows, order: readonly number[]): Generator<SortRows> {
  const chunk = new SortRowList();
  for (const [rank, row] of order.entries()) {
    chunk.addFrom(rows, row);
    if (sizeOf(chunk) < CHUNK_BYTES && rank + 1 < order.length) continue;
    yield chunk.copy();
    chunk.length = 0;
  }
}

/** The first `limit` rows of sorted runs, in chunks. */
function* mergeRuns(runs: Iterator<SortRows>[], sign: number, limit: number): Generator<SortRows> {
  const compare = (a: Head, b: Head): number => compareRows(a.rows, a.row, b.rows, b.row, sign);
  const heads = runs.flatMap((rest): Head[] => {
    const first = rest.next();
    return first.done ? [] : [{ rest, rows: first.value, row: 0 }];
  });
  // A sorted array is a valid binary heap.
  const heap = heads.sort(compare);
  const chunk = new SortRowList();
  for (let left = limit; left > 0 && heap.length > 0; left--) {
    const head = heap[0]!;
    chunk.addFrom(head.rows, head.row++);
    if (head.row === head.rows.length) {
      const next = head.rest.next();
      heap[0] = next.done ? heap.at(-1)! : { rest: head.rest, rows: next.value, row: 0 };
      if (next.done) heap.pop();
    }
    for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
      const parent = heap[at]!;
      if (compare(parent, heap[child]!) < 0) break;
      heap[at] = heap[child]!;
      heap[child] = parent;
    }
    if (sizeOf(chunk) < CHUNK_BYTES) continue;
    yield chunk.copy();
    chunk.length = 0;
  }
  if (chunk.length > 0) yield chunk.copy();
}

/** Sorts any number of rows in bounded memory. It touches the disk only if the rows that are needed do not fit. */
export class ExternalSort {
  /** Add to these, and then call `settle`. */
  readonly rows = new SortRowList();

  readonly #sign: number;
  readonly #limit: number;
  readonly #maxRunBytes: number;
  readonly #runs: StoredChunk[][] = [];
  #spool: RowSpool | undefined;

  /** Only the first `limit` rows are kept. */
  constructor(descending: boolean, limit: number, maxRunBytes = MAX_RUN_BYTES) {
    this.#sign = descending ? -1 : 1;
    this.#limit = limit;
    this.#maxRunBytes = maxRunBytes;
  }

  settle(): void {
    const { rows } = this;
    if (rows.length >= 2 * this.#limit + MIN_SURPLUS_ROWS) rows.keepFirst(this.#sign, this.#limit);
    if (sizeOf(rows) < this.#maxRunBytes) return;
    const spool = (this.#spool ??= new RowSpool());
    this.#runs.push(Array.from(this.#unspilled(), (chunk) => spool.write(chunk)));
    rows.length = 0;
  }

  /** The sorted rows, in chunks. */
  chunks(): Generator<SortRows> {
    if (this.#runs.length === 0) return this.#unspilled();
    return mergeRuns([...this.#runs.map((run) => this.#read(run)), this.#unspilled()], this.#sign, this.#limit);
  }

  close(): void {
    this.#spool?.close();
  }

  #unspilled(): Generator<SortRows> {
    return chunksOf(this.rows, this.rows.order(this.#sign, this.#limit));
  }

  *#read(run: readonly StoredChunk[]): Generator<SortRows> {
    for (const chunk of run) yield this.#spool!.read(chunk);
  }
}
