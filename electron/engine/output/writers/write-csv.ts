// The header names every field, so it is known only after the last entry. Until then the rows wait in a spool, each as
//
//   4 bytes: the length of its text   4 bytes: its number of cells   the text
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { CsvColumns } from './csv-columns.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import { Output } from './output.ts';
import { BufferedReader } from '../../io/bytes/buffered-reader.ts';
import type { EntryReader } from '../../query/select/read-entries.ts';
import { drainBatches } from './write-slice.ts';

const PREFIX_BYTES = 8;
const BYTE_ORDER_MARK = '\ufeff';

async function copyRows(spool: Spool, columns: number, output: Output): Promise<void> {
  const extent = { ...spool.file.extent, size: spool.size };
  const reader = new BufferedReader();
  for (let offset = 0; offset < extent.size;) {
    const at = reader.load(extent, offset, offset + PREFIX_BYTES);
    const prefix = asBuffer(reader.bytes, at, at + PREFIX_BYTES);
    const length = prefix.readUInt32LE(0);
    const cells = prefix.readUInt32LE(4);
    offset += PREFIX_BYTES;
    const start = reader.load(extent, offset, offset + length);
    output.addBytes(reader.bytes, start, start + length);
    output.addText(`${','.repeat(columns - cells)}\n`);
    offset += length;
    if (output.isFull) await output.flush();
  }
}

/** Returns the number of entries. */
export async function writeCsv(
  batches: Batches,
  output: Output,
  entriesOf: EntryReader,
  signal: AbortSignal,
  bom = false,
): Promise<number> {
  const columns = new CsvColumns();
  const spool = new Spool('the CSV rows', new SpoolQuota('the entries for CSV'));
  const rows = new Output(async (bytes) => {
    spool.append(bytes);
    await setImmediate();
    throwIfCancelled(signal);
  });
  const prefix = Buffer.alloc(PREFIX_BYTES);
  async function addRows(batch: Batch): Promise<void> {
    for (const entry of entriesOf(batch)) {
      const cells = columns.cellsOf(entry);
      const text = cells.join(',');
      prefix.writeUInt32LE(Buffer.byteLength(text), 0);
      prefix.writeUInt32LE(cells.length, 4);
      rows.addBytes(prefix, 0, PREFIX_BYTES);
      rows.addText(text);
      if (rows.isFull) await rows.flush();
    }
  }
  try {
    const entries = await drainBatches(batches, addRows, async () => {});
    await rows.flush();
    if (bom) output.addText(BYTE_ORDER_MARK);
    output.addText(`${columns.header()}\n`);
    await copyRows(spool, columns.count, output);
    return entries;
  } finally {
    spool.close();
  }
}
