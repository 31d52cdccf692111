import type { LogState, Row, Target } from '../../../shared/api/model.ts';
import { isTimed } from './log-state.ts';

/** The sources whose earlier content is gone. Reading the same content in another way is no loss. */
export function replacedSources(before: LogState, now: LogState): number[] {
  return [...before.sources.keys()].filter((slot) => {
    const [old, source] = [before.sources[slot]!, now.sources[slot]!];
    return old.bytes > 0 && (old.lineage !== source.lineage || source.bytes < old.bytes);
  });
}

/** Where a row from before a rise in the generation stands now: at its bytes if they are left, else at its time. */
export function placeNow({ source, offset, time }: Row, before: LogState, now: LogState): Target {
  const [old, present] = [before.sources[source], now.sources[source]];
  if (old && present && old.lineage === present.lineage && offset < present.bytes)
    return { kind: 'position', position: { source, offset } };
  return time !== null && isTimed(now) ? { kind: 'time', time } : { kind: 'start' };
}
