import type { SqlValue } from '../../../../shared/api/sql-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { Database } from '../../analysis/sql/database/database.ts';
import { pagesOf, runSql, type SqlResult } from '../../analysis/sql/run-sql.ts';
import { bytesOfParts } from '../../query/select/select-entries.ts';
import { startSummedStage, type Call } from './call.ts';
import { chooseEntries } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
import { withAllFormats } from './rare-formats.ts';

export { pagesOf, rowAsJson, type SqlResult } from '../../analysis/sql/run-sql.ts';

/** Runs a query over a log's selected entries. Its result can be read until `withSql`'s work ends. */
export type QueryLog = (log: OpenedLog, options: SelectOptions, call: Call) => Promise<SqlResult>;

/** DuckDB starts at once, on a thread of its own, so a command may open its log meanwhile. */
export async function withSql<Result>(sql: string, work: (query: QueryLog) => Promise<Result>): Promise<Result> {
  const opening = Database.open();
  // Its failure is thrown by the query; until then it must not count as unhandled.
  opening.catch(() => {});
  const query: QueryLog = (log, options, outer) =>
    withAllFormats(log.sourceSet, outer, async (call) => {
      const selection = await chooseEntries(log, options, call);
      const startPass = (stage: 'typing' | 'querying') => startSummedStage(call, stage, bytesOfParts(selection.parts));
      const result = await runSql(await opening, { sql, selection, startPass });
      await selection.finishCheck(result.hasEntries);
      result.warnings.forEach(call.onWarning);
      return result;
    });
  try {
    return await work(query);
  } finally {
    await (await opening.catch(() => null))?.close();
  }
}

/** The whole result, with an object for each row. */
export function listRows(
  log: OpenedLog,
  sql: string,
  options: SelectOptions,
  call: Call,
): Promise<Record<string, SqlValue>[]> {
  return withSql(sql, async (query) => {
    const result = await query(log, options, call);
    const rows: Record<string, SqlValue>[] = [];
    for await (const page of pagesOf(result)) {
      throwIfCancelled(call.signal);
      for (const { values } of page)
        rows.push(Object.fromEntries(result.columns.map(({ name }, at) => [name, values[at]!])));
    }
    return rows;
  });
}
