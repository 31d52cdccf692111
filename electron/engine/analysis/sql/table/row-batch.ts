// Rows on their way to DuckDB. They are flat arrays, which move between threads without copying, and they do not depend
// on the columns' types, which may be known only after the last row.
import type { FieldValue } from '../../../../../shared/entry/entry.ts';
import {
  BOOLEAN,
  FLOAT,
  HUGE_INTEGER,
  INTEGER,
  LONG_INTEGER,
  MAX_DECIMALS,
  PADDED_FLOAT,
  TEXT,
  decimalsBit,
  type ValueKinds,
} from './columns.ts';

/** A cell is a value that is not null. Cells are in the order of their rows. */
export interface RowBatch {
  /** For each row, the index past its last cell. */
  rowEnds: Uint32Array;
  /** For each cell: its column's index in the table, and the kind of its value. */
  columns: Uint16Array;
  kinds: Uint8Array;
  /** For each cell: its value, or for the `TEXT_KINDS` its length in `text`. */
  numbers: Float64Array;
  /** The cells' texts one after another, in UTF-8. */
  text: Uint8Array;
}

export const TEXT_KINDS = TEXT | LONG_INTEGER | HUGE_INTEGER | PADDED_FLOAT;

/** Ends the text of an entry that is too long to be read whole. */
export const CUT_MARK = '… [cut by Kerf]';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const MAX_DIGITS = 38;
/** A double keeps this many significant digits. */
const MAX_EXACT_DIGITS = 15;
/** Up to this length, a loop is faster than a call to encode. */
const MAX_LOOP_LENGTH = 64;

function endOfDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && (bytes[at]! - ZERO) >>> 0 <= 9) at++;
  return at;
}

/** Recognises the numbers that the parser keeps as text for the sake of their digits. */
function kindsOfText(bytes: Buffer, start: number, end: number): ValueKinds {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = endOfDigits(bytes, first, end);
  const digits = point - first;
  if (digits === 0 || digits > MAX_DIGITS || (digits > 1 && bytes[first] === ZERO)) return TEXT;
  if (point < end) {
    const decimals = end - point - 1;
    const isPadded = bytes[point] === POINT && bytes[end - 1] === ZERO && endOfDigits(bytes, point + 1, end) === end;
    const fits = decimals < MAX_DECIMALS && digits + decimals <= MAX_EXACT_DIGITS;
    return isPadded && fits ? PADDED_FLOAT | decimalsBit(decimals) : TEXT;
  }
  if (digits <= MAX_EXACT_DIGITS) return TEXT;
  const integer = BigInt(bytes.toString('latin1', start, end));
  if (Number.isSafeInteger(Number(integer))) return TEXT;
  return BigInt.asIntN(64, integer) === integer ? LONG_INTEGER : HUGE_INTEGER;
}

function kindsOfNumber(number: number): ValueKinds {
  if (Number.isSafeInteger(number)) return INTEGER;
  let decimals = 1;
  for (let scale = 10; decimals < MAX_DECIMALS && Math.round(number * scale) / scale !== number; scale *= 10)
    decimals++;
  return FLOAT | decimalsBit(decimals);
}

export function kindsOfValue(value: FieldValue): ValueKinds {
  if (value === null) return 0;
  if (typeof value === 'number') return kindsOfNumber(value);
  if (typeof value === 'boolean') return BOOLEAN;
  if (value.length > MAX_DIGITS + 1 || !/^-?[\d.]+$/.test(value)) return TEXT;
  return kindsOfText(Buffer.from(value), 0, value.length);
}

/** The fields without a column as a JSON object; null if there are none. */
export function otherFields(
  fields: Map<string, FieldValue>,
  withColumns: { has(name: string): boolean },
): string | null {
  const pairs: string[] = [];
  for (const [name, value] of fields)
    if (!withColumns.has(name)) pairs.push(`${JSON.stringify(name)}:${JSON.stringify(value)}`);
  return pairs.length === 0 ? null : `{${pairs.join(',')}}`;
}

function doubled<Items extends Uint8Array | Uint16Array | Uint32Array | Float64Array>(items: Items): Items {
  const larger = new (items.constructor as new (length: number) => Items)(2 * items.length);
  larger.set(items);
  return larger;
}

/** Its buffers are reused from one batch to the next. */
export class RowBuilder {
  /** By column: the kinds of its values since `clear`. */
  columnKinds = new Int32Array(0);

  #rowEnds = new Uint32Array(1024);
  #columns = new Uint16Array(1024);
  #kinds = new Uint8Array(1024);
  #numbers = new Float64Array(1024);
  #text = Buffer.alloc(1024);
  #rowCount = 0;
  #cellCount = 0;
  #textLength = 0;
  /** Where the text of the row being built begins. */
  #rowText = 0;

  /** About the size of the batch, in units of 16 bytes. 0 only without rows. */
  get length(): number {
    return Math.ceil(this.#rowCount / 4 + this.#cellCount + this.#textLength / 16);
  }

  clear(columnCount: number): void {
    this.columnKinds = new Int32Array(columnCount);
    this.#rowCount = this.#cellCount = this.#textLength = this.#rowText = 0;
  }

  /** Any whole number, even one beyond 2^53 such as a far time. */
  addInteger(column: number, integer: number): void {
    this.#addCell(column, INTEGER, integer);
  }

  addValue(column: number, value: FieldValue | undefined): void {
    if (typeof value === 'string') this.#addString(column, value);
    else if (typeof value === 'number') this.#addCell(column, kindsOfNumber(value), value);
    else if (typeof value === 'boolean') this.#addCell(column, BOOLEAN, Number(value));
  }

  /** Adds text that is ASCII with no backslash, and so needs no decoding. False for any other. */
  addIfVerbatim(column: number, bytes: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    const text = this.#reserveText(length);
    const to = this.#textLength;
    for (let i = 0; i < length; i++) {
      const byte = bytes[start + i]!;
      if (byte > 127 || byte === BACKSLASH) return false;
      text[to + i] = byte;
    }
    this.#addText(column, length);
    return true;
  }

  endRow(): void {
    if (this.#rowCount === this.#rowEnds.length) this.#rowEnds = doubled(this.#rowEnds);
    this.#rowEnds[this.#rowCount++] = this.#cellCount;
    this.#rowText = this.#textLength;
  }

  /** Takes back the cells since the last row. */
  dropRow(): void {
    this.#cellCount = this.#rowCount === 0 ? 0 : this.#rowEnds[this.#rowCount - 1]!;
    this.#textLength = this.#rowText;
  }

  /** Copies the rows out, and begins the next batch. */
  take(): RowBatch {
    const cells = this.#cellCount;
    const batch = {
      rowEnds: this.#rowEnds.slice(0, this.#rowCount),
      columns: this.#columns.slice(0, cells),
      kinds: this.#kinds.slice(0, cells),
      numbers: this.#numbers.slice(0, cells),
      text: new Uint8Array(this.#text.subarray(0, this.#textLength)),
    };
    this.#rowCount = this.#cellCount = this.#textLength = this.#rowText = 0;
    return batch;
  }

  #addString(column: number, value: string): void {
    const text = this.#reserveText(3 * value.length);
    const to = this.#textLength;
    let copied = 0;
    if (value.length <= MAX_LOOP_LENGTH)
      for (let code; copied < value.length && (code = value.charCodeAt(copied)) < 128; copied++)
        text[to + copied] = code;
    this.#addText(column, copied === value.length ? copied : text.write(value, to));
  }

  #reserveText(length: number): Buffer {
    const needed = this.#textLength + length;
    if (needed > this.#text.length) this.#text = Buffer.concat([this.#text], Math.ceil(1.5 * needed));
    return this.#text;
  }

  #addText(column: number, length: number): void {
    const start = this.#textLength;
    this.#textLength += length;
    this.#addCell(
      column,
      this.#text[start]! > ZERO + 9 ? TEXT : kindsOfText(this.#text, start, start + length),
      length,
    );
  }

  #addCell(column: number, kinds: ValueKinds, number: number): void {
    const cell = this.#cellCount++;
    if (cell === this.#kinds.length) {
      this.#columns = doubled(this.#columns);
      this.#kinds = doubled(this.#kinds);
      this.#numbers = doubled(this.#numbers);
    }
    this.#columns[cell] = column;
    // The bits for decimals do not fit, and are not needed there.
    this.#kinds[cell] = kinds;
    this.#numbers[cell] = number;
    this.columnKinds[column]! |= kinds;
  }
}
