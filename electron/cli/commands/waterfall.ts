import { printable } from '../../../shared/text/printable.ts';
import type { SelectOptions, SourceOptions } from '../../engine/api/log/options.ts';
import type { WaterfallEntry } from '../../engine/api/log/types.ts';
import { readWaterfall } from '../../engine/api/log/waterfall.ts';
import { printJsonRows, printTable } from '../terminal/print-rows.ts';
import { withLog } from './with-log.ts';

const BAR_WIDTH = 24;

/** The gap before the entry as dots, its work as a line, and the entry itself as a mark. */
function barOf({ at, gap, duration }: WaterfallEntry, length: number): string {
  const columnOf = (time: number): number => (length === 0 ? 0 : Math.round(((BAR_WIDTH - 1) * time) / length));
  const cellAt = (column: number): string => {
    if (column >= columnOf(at)) return column === columnOf(at) ? '●' : ' ';
    if (duration !== null && column >= columnOf(at - duration)) return '━';
    return column > columnOf(at - gap) ? '·' : ' ';
  };
  return Array.from({ length: BAR_WIDTH }, (_, column) => cellAt(column)).join('');
}

export function waterfall(paths: string[], flags: SourceOptions & SelectOptions & { json?: boolean }): Promise<void> {
  return withLog(paths, flags, async (log, call) => {
    const entries = await readWaterfall(log, flags, call);
    if (flags.json) return printJsonRows(entries);
    const length = entries.at(-1)?.at ?? 0;
    await printTable(
      ['at ms', 'gap ms', 'took ms', 'source', '', 'message'],
      () => entries,
      (entry) => [
        String(entry.at),
        String(entry.gap),
        String(entry.duration ?? '-'),
        printable(entry.source),
        barOf(entry, length),
        entry.message,
      ],
    );
  });
}
