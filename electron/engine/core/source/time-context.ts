import { layoutsOf, lineFormatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import { MILLISECOND, type Micros } from '../../../../shared/time/micros.ts';
import type { TimeContext } from '../../../../shared/time/typed-time.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import type { Source } from './source.ts';

/** The earliest and the latest of the times at the sources' ends. */
export function spanAtEnds(sources: readonly Source[]): { first: Micros; last: Micros } | null {
  const times = sources.flatMap((source) => Object.values(source.finder.timesAtEnds() ?? {}));
  return times.length > 0 ? { first: Math.min(...times), last: Math.max(...times) } : null;
}

/** What a typed time is interpreted against. Without a current entry, a time of day is on the first entry's date. */
export function timeContextOf(sources: readonly Source[], zone: string | null, current: Micros | null): TimeContext {
  const ends = sources.flatMap((source) => source.finder.timesAtEnds() ?? []);
  const firstEntry =
    ends.length > 0 ? { time: Math.min(...ends.map(({ first }) => first)), name: 'the first entry' } : null;
  const layouts = sources
    .filter((source) => source.parser.timed)
    .flatMap(({ spec: { settings } }) =>
      lineFormatsOf(settings.format).flatMap((format) =>
        layoutsOf(format).map((layout) => ({ layout, zone: format.time?.zone ?? settings.clock.zone })),
      ),
    );
  return {
    zone,
    now: Date.now() * MILLISECOND,
    reference: current === null ? firstEntry : { time: current, name: 'the current entry' },
    span: spanAtEnds(sources),
    sourceLayouts: [...new Map(layouts.map((layout) => [JSON.stringify(layout), layout])).values()],
    codec: UTF8,
  };
}
