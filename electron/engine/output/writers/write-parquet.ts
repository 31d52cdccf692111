// A Parquet file's columns and their types are known only after the last entry. Until then the rows wait in a spool.
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { Database } from '../../analysis/sql/database/database.ts';
import { FIXED_COLUMNS, MAX_FIELD_COLUMNS, columnsFor, type Column } from '../../analysis/sql/table/columns.ts';
import { CUT_MARK, RowBuilder, otherFields, type RowBatch } from '../../analysis/sql/table/row-batch.ts';
import { BufferedReader } from '../../io/bytes/buffered-reader.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import type { EntryReader, SliceEntry } from '../../query/select/read-entries.ts';
import type { Output } from './output.ts';
import { drainBatches } from './write-slice.ts';

const [TIME, LEVEL, SOURCE, MESSAGE, RAW] = [0, 1, 2, 3, 4];
const OTHER_FIELDS = FIXED_COLUMNS.length + MAX_FIELD_COLUMNS;
/** About a megabyte. */
const BATCH_LENGTH = 64 * 1024;

class SpooledTable {
  readonly #spool = new Spool('the Parquet rows', new SpoolQuota('the entries for Parquet'));
  readonly #rows = new RowBuilder();
  /** Each field's column. */
  readonly #indexes = new Map<string, number>();
  /** For each batch in the spool, the byte length of each of its arrays. */
  readonly #batchLengths: number[][] = [];

  constructor() {
    this.#rows.clear(OTHER_FIELDS + 1);
  }

  get isFull(): boolean {
    return this.#rows.length >= BATCH_LENGTH;
  }

  add({ time, level, source, message, raw, fields, wholeText }: SliceEntry): void {
    const rows = this.#rows;
    const mark = wholeText ? CUT_MARK : '';
    if (time !== null) rows.addInteger(TIME, time);
    rows.addValue(LEVEL, level);
    rows.addValue(SOURCE, source);
    rows.addValue(MESSAGE, message + mark);
    rows.addValue(RAW, raw + mark);
    let hasOthers = false;
    for (const [field, value] of fields) {
      const index = this.#indexes.get(field) ?? this.#addColumn(field);
      if (index === null) hasOthers = true;
      else rows.addValue(index, value);
    }
    if (hasOthers) rows.addValue(OTHER_FIELDS, otherFields(fields, this.#indexes));
    rows.endRow();
  }

  flush(): void {
    const { rowEnds, columns, kinds, numbers, text } = this.#rows.take();
    const arrays = [rowEnds, columns, kinds, numbers, text].map(({ buffer }) => new Uint8Array(buffer));
    for (const bytes of arrays) this.#spool.append(bytes);
    this.#batchLengths.push(arrays.map(({ length }) => length));
  }

  columns(): Column[] {
    const { columnKinds } = this.#rows;
    const fields = new Map([...this.#indexes].map(([field, index]) => [field, columnKinds[index]!]));
    return columnsFor(fields, columnKinds[OTHER_FIELDS] !== 0);
  }

  async *batches(): AsyncGenerator<RowBatch> {
    const extent = { ...this.#spool.file.extent, size: this.#spool.size };
    const reader = new BufferedReader();
    let offset = 0;
    function read(length: number): ArrayBuffer {
      const start = reader.load(extent, offset, offset + length);
      offset += length;
      return new Uint8Array(reader.bytes.subarray(start, start + length)).buffer;
    }
    for (const lengths of this.#batchLengths) {
      const [rowEnds, columns, kinds, numbers, text] = lengths.map(read);
      yield {
        rowEnds: new Uint32Array(rowEnds!),
        columns: new Uint16Array(columns!),
        kinds: new Uint8Array(kinds!),
        numbers: new Float64Array(numbers!),
        text: new Uint8Array(text!),
      };
    }
  }

  close(): void {
    this.#spool.close();
  }

  #addColumn(field: string): number | null {
    if (this.#indexes.size === MAX_FIELD_COLUMNS) return null;
    const index = FIXED_COLUMNS.length + this.#indexes.size;
    this.#indexes.set(field, index);
    return index;
  }
}

/** Writes the table that SQL sees, and returns the number of entries. */
export async function writeParquet(
  batches: Batches,
  output: Output,
  entriesOf: EntryReader,
  signal: AbortSignal,
): Promise<number> {
  // First, so that a missing DuckDB is reported before the log is read.
  const database = await Database.open();
  let table: SpooledTable | undefined;
  try {
    const spooled = (table = new SpooledTable());
    async function addRows(batch: Batch): Promise<void> {
      for (const entry of entriesOf(batch)) {
        spooled.add(entry);
        if (!spooled.isFull) continue;
        spooled.flush();
        await setImmediate();
        throwIfCancelled(signal);
      }
    }
    async function write(bytes: Uint8Array): Promise<void> {
      output.addBytes(bytes, 0, bytes.length);
      await output.flush();
    }
    const entries = await drainBatches(batches, addRows, async () => {});
    spooled.flush();
    await database.writeParquet({ columns: spooled.columns(), rows: () => spooled.batches() }, write, signal);
    return entries;
  } finally {
    await database.close();
    table?.close();
  }
}
