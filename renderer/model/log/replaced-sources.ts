import type { LogState, Row, Target } from '../../../shared/api/model.ts';
import { isTimed } from './log-state.ts';

/** The sources that were truncated or replaced. A change of parse settings does not count. */
export function replacedSources(before: LogState, now: LogState): number[] {
  return [...before.sources.keys()].filter((slot) => {
    const [old, source] = [before.sources[slot]!, now.sources[slot]!];
    return old.bytes > 0 && (old.lineage !== source.lineage || source.bytes < old.bytes);
  });
}

/**
 * Where to find a row after the log's generation changed: at its offset if those bytes remain, otherwise at its time.
 */
export function relocateRow({ source, offset, time }: Row, before: LogState, now: LogState): Target {
  const [old, present] = [before.sources[source], now.sources[source]];
  if (old && present && old.lineage === present.lineage && offset < present.bytes)
    return { kind: 'position', position: { source, offset } };
  return time !== null && isTimed(now) ? { kind: 'time', time } : { kind: 'start' };
}
