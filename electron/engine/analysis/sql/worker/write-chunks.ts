// Copies batches of rows into DuckDB's vectors.
import * as duckdb from '@duckdb/node-bindings';
import { BOOLEAN, type ColumnType } from '../table/columns.ts';
import { TEXT_KINDS, type RowBatch } from '../table/row-batch.ts';

const CHUNK_ROWS = duckdb.vector_size();
/** A chunk ends early when its text is this long, which keeps long entries within the memory limit. */
const MAX_CHUNK_TEXT_BYTES = 1024 * 1024;
/** A string takes 16 bytes: its length, then the text itself up to this length. DuckDB must store a longer one. */
const MAX_INLINE_LENGTH = 12;

const WIDTHS: Record<ColumnType, number> = {
  BOOLEAN: 1,
  BIGINT: 8,
  TIMESTAMPTZ: 8,
  DOUBLE: 8,
  VARCHAR: 16,
  'DECIMAL(38,0)': 16,
};

/** Builds one vector's memory, to be handed over in a single call. A call for each value would cost several times more. */
class VectorWriter {
  readonly #type: ColumnType;
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #view: DataView;
  readonly #validity = new Uint8Array(CHUNK_ROWS / 8);
  #longTexts: { row: number; text: Uint8Array | string }[] = [];

  constructor(type: ColumnType) {
    this.#type = type;
    this.#bytes = new Uint8Array(CHUNK_ROWS * WIDTHS[type]);
    this.#view = new DataView(this.#bytes.buffer);
  }

  setNumber(row: number, number: number, kind: number): void {
    const type = this.#type;
    this.#validity[row >> 3]! |= 1 << (row & 7);
    if (type === 'BIGINT' || type === 'TIMESTAMPTZ') {
      const high = Math.floor(number / 2 ** 32);
      this.#view.setUint32(8 * row, number - high * 2 ** 32, true);
      this.#view.setInt32(8 * row + 4, high, true);
    } else if (type === 'DOUBLE') this.#view.setFloat64(8 * row, number, true);
    else if (type === 'BOOLEAN') this.#bytes[row] = number;
    else if (type === 'VARCHAR') this.#longTexts.push({ row, text: String(kind === BOOLEAN ? number === 1 : number) });
    else this.#setBigInteger(row, BigInt(number));
  }

  setText(row: number, text: Uint8Array, start: number, length: number): void {
    this.#validity[row >> 3]! |= 1 << (row & 7);
    if (this.#type !== 'VARCHAR') {
      const digits = String.fromCharCode(...text.subarray(start, start + length));
      if (this.#type === 'DOUBLE') this.#view.setFloat64(8 * row, Number(digits), true);
      else this.#setBigInteger(row, BigInt(digits));
    } else if (length > MAX_INLINE_LENGTH) {
      this.#longTexts.push({ row, text: text.subarray(start, start + length) });
    } else {
      const bytes = this.#bytes;
      bytes[16 * row] = length;
      for (let i = 0; i < length; i++) bytes[16 * row + 4 + i] = text[start + i]!;
    }
  }

  /** Also clears the buffers: DuckDB compares short strings with their padding. */
  flush(vector: duckdb.Vector, rowCount: number): void {
    const length = rowCount * WIDTHS[this.#type];
    duckdb.copy_data_to_vector(vector, 0, this.#bytes.buffer, 0, length);
    duckdb.vector_ensure_validity_writable(vector);
    duckdb.copy_data_to_vector_validity(vector, 0, this.#validity.buffer, 0, this.#validity.length);
    for (const { row, text } of this.#longTexts) {
      if (typeof text === 'string') duckdb.vector_assign_string_element(vector, row, text);
      else duckdb.vector_assign_string_element_len(vector, row, text);
    }
    this.#longTexts = [];
    this.#bytes.fill(0, 0, length);
    this.#validity.fill(0);
  }

  #setBigInteger(row: number, integer: bigint): void {
    const width = WIDTHS[this.#type];
    this.#view.setBigUint64(width * row, BigInt.asUintN(64, integer), true);
    if (width === 16) this.#view.setBigInt64(width * row + 8, integer >> 64n, true);
  }
}

/** Fills the chunks of one scan. */
export class ChunkWriter {
  /** In the order of a chunk's vectors. */
  readonly #vectors: VectorWriter[];
  readonly #byColumn: VectorWriter[] = [];
  readonly #nextBatch: () => RowBatch | null;
  #batch: RowBatch | null = null;
  /** Where in the batch the next chunk begins. */
  #row = 0;
  #textAt = 0;

  constructor(columns: { index: number; type: ColumnType }[], nextBatch: () => RowBatch | null) {
    this.#vectors = columns.map(({ index, type }) => (this.#byColumn[index] = new VectorWriter(type)));
    this.#nextBatch = nextBatch;
  }

  /** Leaves the chunk empty at the end of the rows. */
  fill(chunk: duckdb.DataChunk): void {
    while (this.#batch === null || this.#row === this.#batch.rowEnds.length) {
      this.#batch = this.#nextBatch();
      this.#row = this.#textAt = 0;
      if (this.#batch === null) return duckdb.data_chunk_set_size(chunk, 0);
    }
    const rowCount = this.#copyRows(this.#batch);
    this.#vectors.forEach((writer, index) => writer.flush(duckdb.data_chunk_get_vector(chunk, index), rowCount));
    duckdb.data_chunk_set_size(chunk, rowCount);
  }

  #copyRows({ rowEnds, columns, kinds, numbers, text }: RowBatch): number {
    const first = this.#row;
    const maxRows = Math.min(CHUNK_ROWS, rowEnds.length - first);
    const textLimit = this.#textAt + MAX_CHUNK_TEXT_BYTES;
    const writers = this.#byColumn;
    let textAt = this.#textAt;
    let cell = first === 0 ? 0 : rowEnds[first - 1]!;
    let row = 0;
    for (; row < maxRows && textAt < textLimit; row++) {
      for (const end = rowEnds[first + row]!; cell < end; cell++) {
        const writer = writers[columns[cell]!]!;
        const number = numbers[cell]!;
        if ((kinds[cell]! & TEXT_KINDS) === 0) {
          writer.setNumber(row, number, kinds[cell]!);
        } else {
          writer.setText(row, text, textAt, number | 0);
          textAt += number | 0;
        }
      }
    }
    this.#row += row;
    this.#textAt = textAt;
    return row;
  }
}
