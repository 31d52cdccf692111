import { textOfValue, type SqlExportFormat, type SqlValue } from '../../../../shared/api/sql-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { Database } from '../../analysis/sql/database/database.ts';
import { pagesOf, rowAsJson, type SqlResult } from '../../analysis/sql/run-sql.ts';
import type { Source } from '../../core/source/source.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { csvCell } from '../writers/csv-columns.ts';
import type { Sink } from '../writers/output.ts';
import { saveBytes } from './save-slice.ts';

const csvLine = (values: SqlValue[]): string =>
  values.map((value) => csvCell(typeof value === 'object' && value !== null ? textOfValue(value) : value)).join(',');

async function writeLines(result: SqlResult, isCsv: boolean, sink: Sink, { signal, onProgress }: CallContext) {
  const { columns, rowCount } = result;
  // Excel needs the byte-order mark to read UTF-8.
  if (isCsv) await sink(Buffer.from(`\ufeff${csvLine(columns.map(({ name }) => name))}\n`));
  let written = 0;
  for await (const rows of pagesOf(result)) {
    throwIfCancelled(signal);
    const lines = rows.map(({ values }) => `${isCsv ? csvLine(values) : rowAsJson(columns, values)}\n`);
    await sink(Buffer.from(lines.join('')));
    onProgress({ done: (written += rows.length) / rowCount });
  }
}

/** Returns the size of the file. None of `sources` is ever written. */
export async function saveSqlResult(
  { database, result }: { database: Database; result: SqlResult },
  { path, format }: { path: string; format: SqlExportFormat },
  sources: readonly Source[],
  context: CallContext,
): Promise<number> {
  const write = (sink: Sink): Promise<void> =>
    format === 'parquet'
      ? database.writeParquet(null, sink, context.signal)
      : writeLines(result, format === 'csv', sink, context);
  return (await saveBytes(path, { sources, signal: context.signal }, write)).bytes;
}
