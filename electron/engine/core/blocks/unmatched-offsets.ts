// A source's formats are detected from a sample, which can miss a rare one. So whatever reads the source, on any
// thread, leaves the offsets of a few unmatched lines that may be records in a table in shared memory.
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { LineWindow } from './line-window.ts';

/** Lines of one shape share a bucket, so that a frequent kind of line does not crowd out a rare one. */
const BUCKETS = 61;
const SLOTS_PER_BUCKET = 4;

/** An offset is stored plus 1, so that 0 is an empty slot. Threads may overwrite each other: any offset will do. */
export type UnmatchedOffsets = BigUint64Array;

export const createUnmatchedOffsets = (): UnmatchedOffsets =>
  new BigUint64Array(new SharedArrayBuffer(8 * BUCKETS * SLOTS_PER_BUCKET));

export function addUnmatchedOffset(table: UnmatchedOffsets, offset: number, shape: number): void {
  const slot = (shape % BUCKETS) * SLOTS_PER_BUCKET + (Math.imul(offset, 0x9e3779b1) >>> 30);
  Atomics.store(table, slot, BigInt(offset + 1));
}

/** For an unrecognised line that has just been given to the window's `startsEntry`. */
export function noteIfRecord(
  table: UnmatchedOffsets | undefined,
  window: LineWindow,
  line: number,
  parser: Parser,
): void {
  if (table === undefined) return;
  const shape = parser.recordShape(window.bytes, window.startOf(line), window.endOf(line), window.coloured);
  if (shape >= 0) addUnmatchedOffset(table, window.offsetOf(line), shape);
}

export interface UnmatchedLine {
  offset: number;
  /** Lines of one shape have the same. */
  bucket: number;
}

export function listUnmatchedOffsets(table: UnmatchedOffsets, { clear = false } = {}): UnmatchedLine[] {
  const lines: UnmatchedLine[] = [];
  // Nearly all slots are empty, and an atomic read of a BigInt costs a hundred plain ones.
  const halves = new Int32Array(table.buffer);
  for (let slot = 0; slot < table.length; slot++) {
    if ((halves[2 * slot]! | halves[2 * slot + 1]!) === 0) continue;
    const stored = clear ? Atomics.exchange(table, slot, 0n) : Atomics.load(table, slot);
    if (stored > 0n) lines.push({ offset: Number(stored) - 1, bucket: Math.floor(slot / SLOTS_PER_BUCKET) });
  }
  return lines;
}
