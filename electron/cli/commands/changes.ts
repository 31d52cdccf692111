import type { ChangeReport } from '../../../shared/api/pattern-model.ts';
import { KerfError } from '../../../shared/errors.ts';
import { PATTERN_FIELD } from '../../../shared/patterns/placeholders.ts';
import { writeKind, writeRates } from '../../../shared/api/describe-change.ts';
import { describeCount } from '../../../shared/text/describe-count.ts';
import { printable } from '../../../shared/text/printable.ts';
import { compareRange, toLogChanges } from '../../engine/api/log/changes.ts';
import { hasRange, type SelectOptions, type SourceOptions } from '../../engine/api/log/options.ts';
import { sparkline } from '../terminal/sparkline.ts';
import { writeOut } from '../terminal/terminal.ts';
import { withLog } from './with-log.ts';

interface ChangesFlags extends SourceOptions, SelectOptions {
  json?: boolean;
  against?: string[];
  onlyNew?: boolean;
}

function asText(report: ChangeReport): string {
  const side = (count: number, rate: string): string => (count === 0 ? '0' : `${describeCount(count)} (${rate})`);
  const sides = (counts: { inside: number; outside: number }): string[] => {
    const rates = writeRates(counts, report);
    return [side(counts.inside, rates.inside), side(counts.outside, rates.outside)];
  };
  const rows = [
    ['', 'In the range', 'Elsewhere', '', '', ''],
    ['', ...sides({ inside: report.inside.entries, outside: report.outside.entries }), '', '', 'all entries'],
    ...report.changes.map((change) => {
      const subject = change.field === PATTERN_FIELD ? change.value || '(no message)' : change.term;
      const along = change.alongWith.length > 0 ? `  (with ${change.alongWith.join(' ')})` : '';
      return [
        writeKind(change),
        ...sides(change),
        sparkline(change.bins),
        change.level ?? '',
        printable(subject + along),
      ];
    }),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const align = (cell: string, column: number): string =>
    column === 1 || column === 2 ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  const lines = rows.map((row) => `${row.map(align).join('  ').trimEnd()}\n`);
  return lines.join('') + (report.changes.length === 0 ? 'No pattern or field value stands out.\n' : '');
}

export async function changes(paths: string[], flags: ChangesFlags): Promise<void> {
  const { against } = flags;
  if (against) return (await import('./changes-against.ts')).changesAgainst(paths, { ...flags, against });
  if (flags.onlyNew) throw new KerfError('usage', '--only-new needs a log to compare with, as in --against good.log.');
  if (!hasRange(flags))
    throw new KerfError(
      'usage',
      'Say which range to compare with the rest of the log, as in --around 03:15 or --last 15m, or name another log with --against.',
    );
  await withLog(paths, flags, async (log, call) => {
    const report = await compareRange(log, flags, call);
    await writeOut(flags.json ? `${JSON.stringify(toLogChanges(report))}\n` : asText(report));
  });
}
