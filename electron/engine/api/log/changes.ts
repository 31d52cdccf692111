import type { ChangeReport } from '../../../../shared/api/pattern-model.ts';
import { SECOND, toIso } from '../../../../shared/time/micros.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { changeScope, findChanges } from '../../analysis/changes/find-changes.ts';
import { bytesOfParts } from '../../query/select/select-entries.ts';
import { startFractionStage, type Call } from './call.ts';
import { chooseEntries } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
import type { LogChanges } from './types.ts';

/** Compares the range that the options must name with the rest of the log. */
export async function compareRange(log: OpenedLog, options: SelectOptions, call: Call): Promise<ChangeReport> {
  const {
    parts: inRange,
    filter,
    signal,
    finishCheck,
  } = await chooseEntries(log, { ...options, sample: 'all times' }, call);
  const parts = inRange.map(({ source }) => ({ source }));
  const onDone = startFractionStage(call, 'comparing', bytesOfParts(parts));
  const report = await findChanges(changeScope(parts, filter, signal), onDone);
  await finishCheck(report.inside.entries + report.outside.entries > 0);
  if (report.inside.length === 0)
    call.onWarning(
      createWarning('range-outside-log', 'The range lies outside the log. See kerf info for its first and last time.'),
    );
  if (report.outside.length === 0)
    call.onWarning(
      createWarning('range-covers-log', 'The range covers the whole log, which leaves nothing to compare it with.'),
    );
  return report;
}

export function toLogChanges({ changes, inside, outside }: ChangeReport): LogChanges {
  const side = ({ entries, length }: ChangeReport['inside']) => ({ entries, seconds: length / SECOND });
  const rows = changes.map(({ bins: _bins, score: _score, first, ...change }) => ({
    ...change,
    first: first === null ? null : toIso(first),
  }));
  return { inside: side(inside), outside: side(outside), changes: rows };
}
