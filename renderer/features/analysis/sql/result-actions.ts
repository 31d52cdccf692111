import { samePosition } from '../../../../shared/api/cursor.ts';
import type { SqlExportFormat, SqlRow } from '../../../../shared/api/sql-model.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { notify, reportError, runTask } from '../../../platform/stores/notices.ts';
import { counted, writeBytes } from '../../../ui/text/write-number.ts';
import type { ResultRows } from './result-rows.ts';

/** Makes a row's entry the current one in the log's table. */
export async function showEntry(tab: Tab, rows: ResultRows, row: SqlRow | undefined): Promise<void> {
  const position = row?.position;
  if (!position) return;
  if (rows.generation !== tab.log.state.generation) return notify('The log has been reloaded. Run the query again.');
  await tab.view.settled();
  tab.userMoves();
  tab.navigation.leave();
  const onLanded = (landed: PlacedRow): void => {
    if (!samePosition(landed, position)) notify('That entry is not a row of this view. This is the nearest that is.');
  };
  tab.feed.show(tab.navigation.entryAt({ kind: 'position', position }, LANDING, onLanded));
}

export async function saveResult({ summary }: ResultRows, format: SqlExportFormat): Promise<void> {
  const target = await host.chooseSaveTarget(`result.${format}`).catch(reportError);
  if (!target) return;
  await runTask(`Saving ${target.label}`, async (options) => {
    const { bytes } = await engine.call(
      'saveSqlResult',
      { result: summary.result, path: target.path, format },
      options,
    );
    await target.deliver();
    notify(`Saved ${counted(summary.rowCount, 'row', 'rows')} (${writeBytes(bytes)}) as ${target.label}`);
  });
}
