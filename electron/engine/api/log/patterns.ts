import type { PatternList } from '../../../../shared/api/pattern-model.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { countPatterns } from '../../analysis/patterns/count-patterns.ts';
import { listPatterns, patternScope } from '../../analysis/patterns/list-patterns.ts';
import { bytesOfParts } from '../../query/select/select-entries.ts';
import { startFractionStage, type Call } from './call.ts';
import { chooseEntries } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
import type { PatternCount } from './types.ts';

/** The most frequent first, each with its counts over time. */
export async function rankPatterns(
  log: OpenedLog,
  options: SelectOptions & { top?: number },
  call: Call,
): Promise<PatternList> {
  const { parts, filter, signal, finishCheck } = await chooseEntries(log, { ...options, sample: 'range' }, call);
  const scan = patternScope(parts, filter, signal);
  const counts = await countPatterns(scan, startFractionStage(call, 'patterns', bytesOfParts(parts)));
  const list = listPatterns(scan, counts, 'most', options.top);
  await finishCheck(list.entries > 0);
  if (list.unfolded > 0) {
    const share = `${describeCount(list.unfolded)} of ${describeCount(list.entries)} entries`;
    const message = `${share} are under no pattern: too many messages differ. Narrow the query or range to fold them.`;
    call.onWarning(createWarning('patterns-incomplete', message, { entries: list.unfolded }));
  }
  return list;
}

export const toPatternCounts = ({ rows }: PatternList): PatternCount[] =>
  rows.map(({ pattern, count, example, level }) => ({ pattern, count, example, level }));
