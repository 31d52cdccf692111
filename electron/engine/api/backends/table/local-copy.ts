// Fetches rows of a table into a log of their own, for the features that read bytes.
import type { LogId } from '../../../../../shared/api/model.ts';
import type { Pool } from '../../../core/pool/pool.ts';
import type { CallContext } from '../../../io/async/call-context.ts';
import { Log } from '../../../query/log/log.ts';
import { addRowStream, type Pages } from '../../../sources/clickhouse/spool-rows.ts';
import type { Table } from '../../../sources/clickhouse/table.ts';
import { SourceSet } from '../../../sources/source-set/source-set.ts';

/** `expected` is the number of rows, for progress. The caller closes the log. */
export async function copyRows(
  { id, table, pool }: { id: LogId; table: Table; pool: Pool },
  pages: Pages,
  expected: number,
  { signal, onProgress }: CallContext,
): Promise<Log> {
  async function* reporting() {
    let entries = 0;
    for await (const rows of pages) {
      yield rows;
      onProgress({ done: Math.min(1, (entries += rows.length) / Math.max(1, expected)) });
    }
  }
  const setup = { pool, overridesFor: () => ({}), watches: false, streamTimeout: Infinity };
  const sourceSet = await SourceSet.open({ paths: [] }, setup, signal);
  try {
    await addRowStream(sourceSet, table, reporting, signal);
    return new Log(id, table.name, sourceSet, (start) => start());
  } catch (error) {
    sourceSet.close();
    throw error;
  }
}
