import type { PatternList } from '../../../shared/api/pattern-model.ts';
import { describeCount } from '../../../shared/text/describe-count.ts';
import { printable } from '../../../shared/text/printable.ts';
import type { SelectOptions, SourceOptions } from '../../engine/api/log/options.ts';
import { rankPatterns, toPatternCounts } from '../../engine/api/log/patterns.ts';
import { sparkline } from '../terminal/sparkline.ts';
import { warn, writeOut } from '../terminal/terminal.ts';
import { withLog } from './with-log.ts';

interface PatternsFlags extends SourceOptions, SelectOptions {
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

export function patterns(paths: string[], flags: PatternsFlags): Promise<void> {
  return withLog(paths, flags, async (log, call) => {
    // The list may be long, so these are printed below it.
    const warnings: string[] = [];
    const list = await rankPatterns(log, flags, { ...call, onWarning: ({ message }) => warnings.push(message) });
    await writeOut(flags.json ? `${JSON.stringify(toPatternCounts(list))}\n` : asText(list));
    warnings.forEach(warn);
  });
}
