import { isNumericType, textOfValue, type SqlRow } from '../../../shared/api/sql-model.ts';
import { throwIfCancelled } from '../../../shared/cancellation.ts';
import { KerfError } from '../../../shared/errors.ts';
import { printable } from '../../../shared/text/printable.ts';
import type { SelectOptions, SourceOptions } from '../../engine/api/log/options.ts';
import { pagesOf, rowAsJson, withSql, type SqlResult } from '../../engine/api/log/sql.ts';
import { cancelOnSignals } from '../terminal/stop-signal.ts';
import { clearProgress, writeOut } from '../terminal/terminal.ts';
import { withLog } from './with-log.ts';

/** A longer value is printed whole, but does not widen its column. */
const MAX_COLUMN_WIDTH = 60;

async function printJson(result: SqlResult, signal: AbortSignal): Promise<void> {
  let separator = '[';
  for await (const rows of pagesOf(result)) {
    throwIfCancelled(signal);
    await writeOut(`${separator}\n${rows.map(({ values }) => rowAsJson(result.columns, values)).join(',\n')}`);
    separator = ',';
  }
  await writeOut(result.rowCount === 0 ? '[]\n' : '\n]\n');
}

const cellsOf = ({ values }: SqlRow): string[] => values.map((value) => printable(textOfValue(value)));

/** Columns widen as longer values come, since a result may be too large to measure first. */
async function printTable(result: SqlResult, signal: AbortSignal): Promise<void> {
  const titles = result.columns.map(({ name }) => printable(name));
  const isNumeric = result.columns.map(({ type }) => isNumericType(type));
  const widths = titles.map(({ length }) => length);
  function pad(cell: string, index: number): string {
    if (isNumeric[index]) return cell.padStart(widths[index]!);
    return index === titles.length - 1 ? cell : cell.padEnd(widths[index]!);
  }
  const linesOf = (rows: string[][]): string => rows.map((cells) => `${cells.map(pad).join('  ')}\n`).join('');
  let head = [titles];
  for await (const page of pagesOf(result)) {
    throwIfCancelled(signal);
    const rows = page.map(cellsOf);
    for (const cells of rows)
      cells.forEach(({ length }, at) => (widths[at] = Math.max(widths[at]!, Math.min(length, MAX_COLUMN_WIDTH))));
    await writeOut(linesOf([...head, ...rows]));
    head = [];
  }
  await writeOut(linesOf(head));
}

/** Shows the line of a mistake, with a mark under it. */
function withMark(error: unknown, text: string): unknown {
  if (!(error instanceof KerfError) || error.column === undefined) return error;
  const start = text.slice(0, error.column - 1).lastIndexOf('\n') + 1;
  const line = text.slice(start).split('\n')[0]!.replaceAll('\t', ' ');
  return new KerfError('usage', `${error.message}\n  ${line}\n  ${'^'.padStart(error.column - start)}`);
}

export function sql(text: string, paths: string[], flags: SourceOptions & SelectOptions & { json?: boolean }) {
  const controller = new AbortController();
  // So that DuckDB stops, and its temporary files are removed.
  cancelOnSignals(controller);
  return withSql(text, (query) =>
    withLog(
      paths,
      flags,
      async (log, call) => {
        const result = await query(log, flags, call).catch((error: unknown) => Promise.reject(withMark(error, text)));
        clearProgress();
        await (flags.json ? printJson : printTable)(result, call.signal);
      },
      { controller },
    ),
  );
}
