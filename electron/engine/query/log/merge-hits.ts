import type { Direction } from '../../../../shared/api/model.ts';
import type { Hit } from '../select/batch.ts';
import { mergeTimeOfUntimed } from '../select/merge-time.ts';
import type { SourceView } from './source-view.ts';

export const mergeTime = ({ source }: SourceView, hit: Pick<Hit, 'offset' | 'time'>): number =>
  Number.isNaN(hit.time) ? mergeTimeOfUntimed(source.spec, hit.offset) : hit.time;

/** Whether an entry comes before one of an earlier source. Ties follow the order of the sources. */
export const overtakes = (time: number, earlierSourceTime: number, direction: Direction): boolean =>
  direction === 'forward' ? time < earlierSourceTime : time >= earlierSourceTime;

/** Merges a stream for each source by time. While one is pending, the next entry is unknown. */
export function* mergeHits(
  sources: readonly SourceView[],
  streams: Iterator<Hit, unknown>[],
  direction: Direction,
): Generator<[source: number, hit: Hit], 'edge' | 'pending'> {
  const upcoming = streams.map((stream) => stream.next());
  for (;;) {
    let next: { source: number; hit: Hit; time: number } | null = null;
    for (const [source, result] of upcoming.entries()) {
      if (result.done && result.value === 'pending') return 'pending';
      if (result.done) continue;
      const time = mergeTime(sources[source]!, result.value);
      if (!next || overtakes(time, next.time, direction)) next = { source, hit: result.value, time };
    }
    if (!next) return 'edge';
    yield [next.source, next.hit];
    upcoming[next.source] = streams[next.source]!.next();
  }
}
