import type { ChangeReport } from '../../shared/api/pattern-model.ts';
import { KerfError } from '../../shared/errors.ts';
import { PATTERN_FIELD } from '../../shared/patterns/placeholders.ts';
import { writeKind, writeRates } from '../../shared/api/describe-change.ts';
import { describeCount } from '../../shared/text/describe-count.ts';
import { SECOND, toIso } from '../../shared/time/micros.ts';
import { changeSurvey, findChanges } from '../engine/analysis/changes/find-changes.ts';
import type { FilterFlags, SourceFlags } from './options.ts';
import { sparkline } from './terminal/sparkline.ts';
import { printable } from './terminal/print-rows.ts';
import { warn, writeOut } from './terminal/terminal.ts';
import { shareBar, withSelection } from './with-selection.ts';

interface ChangesFlags extends FilterFlags, SourceFlags {
  json?: boolean;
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

function asJson({ changes, inside, outside }: ChangeReport): string {
  const side = ({ entries, length }: ChangeReport['inside']): object => ({ entries, seconds: length / SECOND });
  const rows = changes.map(({ bins: _bins, score: _score, first, ...change }) => ({
    ...change,
    first: first === null ? null : toIso(first),
  }));
  return `${JSON.stringify({ inside: side(inside), outside: side(outside), changes: rows })}\n`;
}

export async function changes(paths: string[], flags: ChangesFlags): Promise<void> {
  const { since, after, until, through, around, last } = flags;
  if ((since ?? after ?? until ?? through ?? around ?? last) === undefined)
    throw new KerfError(
      'usage',
      'Say which range to compare with the rest of the log, as in --around 03:15 or --last 15m.',
    );
  await withSelection(paths, flags, async ({ parts: inRange, filter, signal }) => {
    const parts = inRange.map(({ source }) => ({ source }));
    const report = await findChanges(changeSurvey(parts, filter, signal), shareBar('Comparing', parts));
    if (report.inside.length === 0) warn('The range lies outside the log. See kerf info for its first and last time.');
    if (report.outside.length === 0) warn('The range covers the whole log, which leaves nothing to compare it with.');
    await writeOut(flags.json ? asJson(report) : asText(report));
  });
}
