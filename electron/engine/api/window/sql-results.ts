import type { ViewId } from '../../../../shared/api/model.ts';
import * as model from '../../../../shared/api/sql-model.ts';
import { SupersededError, throwIfCancelled } from '../../../../shared/cancellation.ts';
import { Database } from '../../analysis/sql/database/database.ts';
import { runSql, type SqlResult } from '../../analysis/sql/run-sql.ts';
import { LogTable } from '../../analysis/sql/table/log-table.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
import { saveSqlResult } from '../../output/files/save-sql-result.ts';
import { holdingFiles, reportingShare } from '../../query/select/parts.ts';
import type { View } from '../../query/view/view.ts';
import type { Session } from './session.ts';

const MAX_SHOWN_LENGTH = 1000;
/** SQL runs here, so a table's rows are fetched for it: the first few to list the columns, and all to run a query. */
const SAMPLED_ROWS = 2000;
const MAX_FETCHED_ROWS = 1_000_000;

function shortened(value: model.SqlValue): model.SqlValue {
  const text = model.textOfValue(value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : value;
}

/** The SQL results of one window, each in a database of its own. */
export class SqlResults {
  readonly #session: Session;
  readonly #open = new Map<model.SqlResultId, { database: Database; result: SqlResult }>();
  #lastId = 0;

  constructor(session: Session) {
    this.#session = session;
    session.closed.addEventListener('abort', () => this.#open.forEach((_, id) => void this.close(id)));
  }

  listColumns(id: ViewId, context: CallContext): Promise<model.SqlColumn[]> {
    return this.#session.withFileView(id, { head: SAMPLED_ROWS }, context, (view) => this.#listColumns(view, context));
  }

  run(id: ViewId, sql: string, context: CallContext): Promise<model.SqlSummary> {
    const wantsPositions = this.#session.view(id).files !== null;
    return this.#session.withFileView(id, { max: MAX_FETCHED_ROWS }, context, (view) =>
      this.#run(view, { sql, wantsPositions }, context),
    );
  }

  async #listColumns(view: View, { signal }: CallContext): Promise<model.SqlColumn[]> {
    const table = await LogTable.open({ parts: view.parts(), filter: view.filter, signal }, [], () => () => {});
    return table.columns().map(({ name, type }) => ({ name, type }));
  }

  async #run(
    view: View,
    request: { sql: string; wantsPositions: boolean },
    { signal, onProgress }: CallContext,
  ): Promise<model.SqlSummary> {
    await view.log.whenDecompressed(signal, () => onProgress({ done: 0 }));
    const database = await Database.open();
    try {
      view.throwIfClosed();
      const parts = view.parts();
      const selection = { parts, filter: view.filter, signal };
      const startPass = () => reportingShare(parts, (done) => onProgress({ done }));
      const result = await holdingFiles(parts, () => runSql(database, { ...request, selection, startPass }));
      throwIfCancelled(signal);
      throwIfCancelled(this.#session.closed);
      this.#open.set(++this.#lastId, { database, result });
      return { result: this.#lastId, columns: result.columns, rowCount: result.rowCount, warnings: result.warnings };
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  async readRows(id: model.SqlResultId, from: number, count: number): Promise<model.SqlRow[]> {
    const rows = await this.#find(id).result.readRows(from, count);
    return rows.map((row) => ({ ...row, values: row.values.map(shortened) }));
  }

  async save(
    id: model.SqlResultId,
    { path: typed, format }: { path: string; format: model.SqlExportFormat },
    context: CallContext,
  ): Promise<{ bytes: number }> {
    const path = resolveTypedPath(typed);
    return { bytes: await saveSqlResult(this.#find(id), { path, format }, this.#session.sources, context) };
  }

  async close(id: model.SqlResultId): Promise<null> {
    const open = this.#open.get(id);
    this.#open.delete(id);
    await open?.database.close();
    return null;
  }

  #find(id: model.SqlResultId) {
    const open = this.#open.get(id);
    if (!open) throw new SupersededError('That result has been closed.');
    return open;
  }
}
