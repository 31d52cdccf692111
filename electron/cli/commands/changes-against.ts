import type { ComparisonReport, RunChange } from '../../../shared/api/comparison-model.ts';
import { writeRunKind, writeValueList, writeValueName } from '../../../shared/api/describe-change.ts';
import { KerfError } from '../../../shared/errors.ts';
import { describeCount } from '../../../shared/text/describe-count.ts';
import { printable } from '../../../shared/text/printable.ts';
import { compareWithBaselines, toBaselineChanges, writeNewEntries } from '../../engine/api/log/baselines.ts';
import type { SelectOptions, SourceOptions } from '../../engine/api/log/options.ts';
import { writeOut } from '../terminal/terminal.ts';
import { withLog } from './with-log.ts';

interface Flags extends SourceOptions, SelectOptions {
  against: string[];
  json?: boolean;
  onlyNew?: boolean;
}

function subjectOf({ value, values, inside, outside, example }: RunChange): string {
  // For a single entry, its message is more informative than its pattern.
  const text = (inside + outside === 1 ? example : value) || '(no message)';
  if (!values) return text;
  const change = `${writeValueName(values)} ${writeValueList(values.outside)} → ${writeValueList(values.inside)}`;
  return `${text}  (${change.trimStart()}${values.sampled ? ', in a sample' : ''})`;
}

function asText({ changes, inside, outside, omitted }: ComparisonReport, baselines: number): string {
  const rows = [
    ['', 'This log', baselines > 1 ? 'Baselines' : 'Baseline', '', ''],
    ['', describeCount(inside.entries), describeCount(outside.entries), '', 'all entries'],
    ...changes.map((change) => [
      writeRunKind(change),
      describeCount(change.inside),
      describeCount(change.outside),
      change.level ?? '',
      printable(subjectOf(change)),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const align = (cell: string, column: number): string =>
    column === 1 || column === 2 ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  const lines = rows.map((row) => row.map(align).join('  ').trimEnd());
  if (changes.length === 0) lines.push('No pattern or value stands out.');
  if (omitted > 0) lines.push(`And ${describeCount(omitted)} more. A query narrows the comparison.`);
  return `${lines.join('\n')}\n`;
}

export async function changesAgainst(paths: string[], flags: Flags): Promise<void> {
  if (paths.includes('-') && flags.against.includes('-'))
    throw new KerfError('usage', 'Standard input can be the log or a baseline, but not both.');
  await withLog(paths, flags, async (log, call) => {
    const maxNewTerms = flags.onlyNew || !flags.json ? Infinity : undefined;
    const report = await compareWithBaselines(log, flags.against, { ...flags, maxNewTerms }, call);
    if (report.isIncomplete) log.markIncomplete();
    if (flags.onlyNew) await writeNewEntries(log, report, flags, writeOut, call);
    else if (flags.json) await writeOut(`${JSON.stringify(toBaselineChanges(report))}\n`);
    else await writeOut(asText(report, new Set(flags.against).size));
  });
}
