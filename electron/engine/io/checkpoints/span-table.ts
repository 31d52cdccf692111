/** A row's columns. A span ends where the next starts. */
export const OFFSET = 0;
export const START_BIT = 1;
/** -1 for a span that cannot be decoded again. */
export const END_BIT = 2;
export const PARAMETER = 3;
export const WINDOW_AT = 4;
export const WINDOW_BYTES = 5;
/** Where its text is in the spool, or -1. */
export const SPOOLED_AT = 6;
/** How many of its bytes any thread has decoded and then dropped unread. Threads may lose each other's updates. */
export const WASTED_BYTES = 7;
export const ROW_LENGTH = 8;

const sharedRows = (count: number): Float64Array => new Float64Array(new SharedArrayBuffer(count * ROW_LENGTH * 8));

/** A row for each span of a compressed file, in memory that all threads share. */
export class SpanTable {
  rows: Float64Array;
  count: number;

  static copyOf(rows: Float64Array): SpanTable {
    const table = new SpanTable(sharedRows(rows.length / ROW_LENGTH), rows.length / ROW_LENGTH);
    table.rows.set(rows);
    return table;
  }

  constructor(rows = sharedRows(16), count = 0) {
    this.rows = rows;
    this.count = count;
  }

  get(span: number, column: number): number {
    return this.rows[span * ROW_LENGTH + column]!;
  }

  set(span: number, column: number, value: number): void {
    this.rows[span * ROW_LENGTH + column] = value;
  }

  push(row: number[]): void {
    if (this.count * ROW_LENGTH === this.rows.length) {
      const larger = sharedRows(2 * this.count);
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rows.set(row, this.count++ * ROW_LENGTH);
  }

  /** The last span that starts at or before the offset. */
  spanAt(offset: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.get(middle, OFFSET) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
