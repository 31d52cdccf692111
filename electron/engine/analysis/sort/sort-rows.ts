// The keys and positions of entries that are being sorted, as rows of doubles. The entries stay in their sources.
import { enlarged } from '../stats/value-table.ts';

export const KIND = 0;
export const NUMBER = 1;
/** The first tie-break, before source and offset: where a merge of the sources puts the entry. */
export const MERGE_TIME = 2;
export const SOURCE = 3;
/** The offset, or its negative in a source that is merged from its end. */
export const POSITION = 4;
export const END = 5;
export const TIME = 6;
/** A row's bytes begin where those of the row before end: first the key's text, then what the caller attached. */
export const TEXT_END = 7;
export const BYTES_END = 8;
export const ROW_LENGTH = 9;

/** The kinds of key, in the order in which they sort. */
export const NUMERIC = 0;
export const TEXTUAL = 1;
export const MISSING = 2;

/** Plain data. */
export interface SortRows {
  length: number;
  cells: Float64Array;
  bytes: Uint8Array;
}

export const bytesStart = ({ cells }: SortRows, row: number): number =>
  row === 0 ? 0 : cells[(row - 1) * ROW_LENGTH + BYTES_END]!;

export const sizeOf = (rows: SortRows): number => 8 * ROW_LENGTH * rows.length + bytesStart(rows, rows.length);

function compareText(a: SortRows, rowA: number, b: SortRows, rowB: number, isDigits: boolean): number {
  let atA = bytesStart(a, rowA);
  let atB = bytesStart(b, rowB);
  const endA = a.cells[rowA * ROW_LENGTH + TEXT_END]!;
  const endB = b.cells[rowB * ROW_LENGTH + TEXT_END]!;
  const byLength = endA - atA - (endB - atB);
  if (isDigits && byLength !== 0) return byLength;
  for (; atA < endA && atB < endB; atA++, atB++)
    if (a.bytes[atA] !== b.bytes[atB]) return a.bytes[atA]! - b.bytes[atB]!;
  return byLength;
}

/** `sign` is -1 for a descending sort. No two entries compare as equal. */
export function compareRows(a: SortRows, rowA: number, b: SortRows, rowB: number, sign: number): number {
  const { cells: cellsA } = a;
  const { cells: cellsB } = b;
  const atA = rowA * ROW_LENGTH;
  const atB = rowB * ROW_LENGTH;
  const kind = cellsA[atA + KIND]!;
  if (kind !== cellsB[atB + KIND]) return kind - cellsB[atB + KIND]!;
  const number = cellsA[atA + NUMBER]!;
  if (number !== cellsB[atB + NUMBER]) return number < cellsB[atB + NUMBER]! ? -sign : sign;
  // An integer too long for a double has its digits as text.
  if (kind === TEXTUAL || Math.abs(number) > Number.MAX_SAFE_INTEGER) {
    const byText = compareText(a, rowA, b, rowB, kind === NUMERIC);
    if (byText !== 0) return (number < 0 ? -sign : sign) * byText;
  }
  for (let cell = MERGE_TIME; cell <= POSITION; cell++)
    if (cellsA[atA + cell] !== cellsB[atB + cell]) return cellsA[atA + cell]! < cellsB[atB + cell]! ? -1 : 1;
  return 0;
}

const encoder = new TextEncoder();

/** Rows that grow as they are added. */
export class SortRowList implements SortRows {
  length = 0;
  cells: Float64Array;
  bytes = new Uint8Array(0);

  constructor(capacity = 64) {
    this.cells = new Float64Array(capacity * ROW_LENGTH);
  }

  /** Adds a row with this key, and returns the index of its first cell, for the caller to fill in the position. */
  add(kind: number, number: number, text: string, attached = ''): number {
    const start = bytesStart(this, this.length);
    const at = this.#append(start + 3 * (text.length + attached.length));
    const textEnd = this.#write(text, start);
    this.cells[at + KIND] = kind;
    this.cells[at + NUMBER] = number;
    this.cells[at + TEXT_END] = textEnd;
    this.cells[at + BYTES_END] = this.#write(attached, textEnd);
    return at;
  }

  addFrom(other: SortRows, row: number): void {
    const from = bytesStart(other, row);
    const until = bytesStart(other, row + 1);
    const shift = bytesStart(this, this.length) - from;
    const at = this.#append(until + shift);
    const { cells, bytes } = this;
    for (let cell = 0; cell < ROW_LENGTH; cell++) cells[at + cell] = other.cells[row * ROW_LENGTH + cell]!;
    cells[at + TEXT_END]! += shift;
    cells[at + BYTES_END]! += shift;
    for (let byte = from; byte < until; byte++) bytes[byte + shift] = other.bytes[byte]!;
  }

  /** The indexes of the first `limit` rows in sorted order. */
  order(sign: number, limit: number): number[] {
    const indexes = Array.from({ length: this.length }, (_, row) => row);
    indexes.sort((a, b) => compareRows(this, a, this, b, sign));
    return indexes.length > limit ? indexes.slice(0, limit) : indexes;
  }

  /** Sorts the rows, and drops all but the first `limit`. */
  keepFirst(sign: number, limit: number): void {
    const order = this.order(sign, limit);
    const kept = new SortRowList(order.length);
    for (const row of order) kept.addFrom(this, row);
    this.length = kept.length;
    this.cells.set(kept.cells);
    this.bytes.set(kept.bytes.subarray(0, bytesStart(kept, kept.length)));
  }

  /** A copy with no spare capacity. */
  copy(): SortRows {
    const { length } = this;
    return {
      length,
      cells: this.cells.slice(0, length * ROW_LENGTH),
      bytes: this.bytes.slice(0, bytesStart(this, length)),
    };
  }

  #append(bytesEnd: number): number {
    const at = this.length++ * ROW_LENGTH;
    if (at === this.cells.length) this.cells = enlarged(this.cells, 2 * this.length * ROW_LENGTH);
    if (bytesEnd > this.bytes.length) this.bytes = enlarged(this.bytes, 2 * bytesEnd);
    return at;
  }

  #write(text: string, at: number): number {
    return text === '' ? at : at + encoder.encodeInto(text, this.bytes.subarray(at)).written;
  }
}
