import type { Direction } from '../../../../shared/api/model.ts';
import type { Hit } from '../select/batch.ts';
import { mergeTimeOfUntimed } from '../select/merge-time.ts';
import type { SourceView } from './source-view.ts';

export const mergeTime = ({ source }: SourceView, hit: Pick<Hit, 'offset' | 'time'>, direction: Direction): number =>
  Number.isNaN(hit.time) ? mergeTimeOfUntimed(source.spec, hit.offset, direction) : hit.time;

/** Whether an entry is met before one of an earlier source. Ties lie in the order of the sources. */
export const overtakes = (time: number, earlierSourceTime: number, direction: Direction): boolean =>
  direction === 'forward' ? time < earlierSourceTime : time >= earlierSourceTime;

/** Merges a stream for each source by time. While one is pending, nobody can say what comes next. */
export function* mergeHits(
  sources: readonly SourceView[],
  streams: Iterator<Hit, unknown>[],
  direction: Direction,
): Generator<[source: number, hit: Hit], 'edge' | 'pending'> {
  const heads = streams.map((stream) => stream.next());
  for (;;) {
    let next: { source: number; hit: Hit; time: number } | null = null;
    for (const [source, head] of heads.entries()) {
      if (head.done && head.value === 'pending') return 'pending';
      if (head.done) continue;
      const time = mergeTime(sources[source]!, head.value, direction);
      if (!next || overtakes(time, next.time, direction)) next = { source, hit: head.value, time };
    }
    if (!next) return 'edge';
    yield [next.source, next.hit];
    heads[next.source] = streams[next.source]!.next();
  }
}
