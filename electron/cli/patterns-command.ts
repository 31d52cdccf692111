import type { PatternList } from '../../shared/api/pattern-model.ts';
import { describeCount } from '../../shared/text/describe-count.ts';
import { countPatterns } from '../engine/analysis/patterns/count-patterns.ts';
import { listPatterns, patternSurvey } from '../engine/analysis/patterns/list-patterns.ts';
import type { FilterFlags, SourceFlags } from './options.ts';
import { sparkline } from './terminal/sparkline.ts';
import { printable } from './terminal/print-rows.ts';
import { warn, writeOut } from './terminal/terminal.ts';
import { shareBar, withSelection } from './with-selection.ts';

interface PatternsFlags extends FilterFlags, SourceFlags {
  top?: number;
  json?: boolean;
}

function asText({ rows, span }: PatternList): string {
  const width = describeCount(rows[0]?.count ?? 0).length;
  const hasLevels = rows.some(({ level }) => level !== null);
  const lines = rows.map(({ count, bins, level, pattern }) => [
    describeCount(count).padStart(width),
    ...(span ? [sparkline(bins)] : []),
    ...(hasLevels ? [(level ?? '').padEnd(6)] : []),
    printable(pattern) || '(no message)',
  ]);
  return lines.map((cells) => `${cells.join('  ')}\n`).join('');
}

const asJson = ({ rows }: PatternList): string =>
  `${JSON.stringify(rows.map(({ pattern, count, example, level }) => ({ pattern, count, example, level })))}\n`;

export function patterns(paths: string[], flags: PatternsFlags): Promise<void> {
  return withSelection(paths, flags, async ({ parts, filter, signal }) => {
    const survey = patternSurvey(parts, filter, signal);
    const list = listPatterns(survey, await countPatterns(survey, shareBar('Folding', parts)), 'most', flags.top);
    await writeOut(flags.json ? asJson(list) : asText(list));
    if (list.unfolded === 0) return;
    const share = `${describeCount(list.unfolded)} of ${describeCount(list.entries)} entries`;
    warn(`${share} are under no pattern: too many messages differ. Narrow the query or range to fold them.`);
  });
}
