// The backend for a ClickHouse table, and what a window does with tables among other sources.
import type { LogId } from '../../../../../shared/api/model.ts';
import { KerfError } from '../../../../../shared/errors.ts';
import { describeCount } from '../../../../../shared/text/describe-count.ts';
import { createWarning, readFailure } from '../../../../../shared/warning.ts';
import type { Pool } from '../../../core/pool/pool.ts';
import { ServerError } from '../../../io/clickhouse/server-error.ts';
import type { Backend } from '../../../query/backend/backend.ts';
import { openTables } from '../../../sources/clickhouse/open-tables.ts';
import { sampleRows, sampleWarning } from '../../../sources/clickhouse/sample-rows.ts';
import { takeRows } from '../../../sources/clickhouse/scan-rows.ts';
import { addFollowedTable } from '../../../sources/clickhouse/spool-rows.ts';
import { Table } from '../../../sources/clickhouse/table.ts';
import { timeContextWith } from '../../../sources/clickhouse/time-context.ts';
import type { SourceSet } from '../../../sources/source-set/source-set.ts';
import { copyRows } from './local-copy.ts';
import { TableLog } from './table-log.ts';
import { detailOf } from './table-rows.ts';
import { TableView } from './table-view.ts';

/** Of a table that is merged with other sources, so many of the latest rows are fetched. */
const MAX_MERGED_ROWS = 100_000;

export async function openTableBackend(id: LogId, address: string, pool: Pool, opening: AbortSignal): Promise<Backend> {
  const table = await Table.open(address, undefined, opening);
  const log = await TableLog.open(id, table, pool, opening);
  return {
    id,
    changes: log.changes,
    generation: 0,
    files: null,
    state: async () => log.state(),
    openView: async (view, spec) => new TableView(view, log, spec),
    async readEntry({ sortKey = '' }, { signal }) {
      const [row] = await takeRows(table, table.filter('', null), { from: sortKey }, 1, signal);
      if (row?.key !== sortKey) throw new KerfError('failure', 'That entry is no longer in the table.');
      return detailOf(row);
    },
    timeContext: async (zone, reference) => timeContextWith([table], [], zone, reference),
    listCompletions: async (field, typed) => log.fields.complete(field, typed),
    async sample({ query, range }, context) {
      const sample = await sampleRows(table, table.filter(query, range), context.signal);
      log.warn('sample', sample.step > 1 ? sampleWarning(table, sample) : null);
      return copyRows(log, sample.pages, sample.total / sample.step, context);
    },
    refresh: () => log.refresh(),
    close: () => log.close(),
  };
}

/** Adds the latest rows of each table to the sources, and follows it. Fails only if that leaves no source at all. */
export async function mergeTables(sourceSet: SourceSet, addresses: string[], signal: AbortSignal): Promise<void> {
  const { tables, failures } = await openTables(addresses, undefined, signal);
  const onWarning = sourceSet.warnings.add.bind(sourceSet.warnings);
  try {
    for (const table of tables) {
      try {
        const filter = table.filter('', null);
        const stream = await addFollowedTable(sourceSet, table, filter, { tail: MAX_MERGED_ROWS, onWarning }, signal);
        stream.changes.listen(() => stream.isRunning || table.close());
      } catch (error) {
        if (!(error instanceof ServerError)) throw error;
        table.close();
        failures.push(error);
        continue;
      }
      const { entries } = table.extent!;
      if (entries <= MAX_MERGED_ROWS) continue;
      const message =
        `Only the latest ${describeCount(MAX_MERGED_ROWS)} of the ${describeCount(entries)} rows of ${table.url} are merged. ` +
        'Open the table by itself to search all of it.';
      const bytes = sourceSet.sources.at(-1)!.size;
      onWarning(createWarning('rows-fetched', message, { source: table.url, entries: MAX_MERGED_ROWS, bytes }));
    }
  } catch (error) {
    for (const table of tables) table.close();
    throw error;
  }
  if (sourceSet.sources.length === 0) throw failures[0];
  for (const failure of failures) onWarning(readFailure(failure));
}
