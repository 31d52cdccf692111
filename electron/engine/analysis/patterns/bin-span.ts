import type { BinSpan } from '../../../../shared/api/pattern-model.ts';
import { DAY, type Micros, type Range } from '../../../../shared/time/micros.ts';
import { firstEntryStart, TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import type { Source } from '../../core/source/source.ts';

const PROBES = 16;
const PROBE_BYTES = 256 * 1024;
/** A timestamp is an outlier if it lies beyond the others by this many times their span, and by more than a month. */
const OUTLIER_FACTOR = 50;
const OUTLIER_DISTANCE = 30 * DAY;

function probeTimes(source: Source): Micros[] {
  const { extent } = source.spec;
  const times = Object.values(source.finder.timesAtEnds() ?? {});
  for (let probe = 1; probe < PROBES && times.length > 0; probe++) {
    const from = extent.start + Math.floor(((extent.size - extent.start) * probe) / PROBES);
    const head = firstEntryStart(extent, source.parser, from, from + PROBE_BYTES, TIMED_ENTRY);
    if (head) times.push(head.time);
  }
  return times;
}

function withoutOutliers(times: Micros[]): Micros[] {
  if (times.length < PROBES / 2) return times;
  const sorted = times.toSorted((a, b) => a - b);
  const early = sorted[1]!;
  const late = sorted.at(-2)!;
  const margin = Math.max(OUTLIER_FACTOR * (late - early), OUTLIER_DISTANCE);
  return sorted.filter((time) => time >= early - margin && time <= late + margin);
}

/** The sources' time span clipped to the range, found without the index. Null if it is empty. */
export function binSpanOf(sources: readonly Source[], range: Range | null): BinSpan | null {
  const times = sources.flatMap((source) => withoutOutliers(probeTimes(source)));
  const from = times.reduce((min, time) => Math.min(min, time), Infinity);
  const until = times.reduce((max, time) => Math.max(max, time + 1), -Infinity);
  const span = { from: Math.max(from, range?.from ?? from), until: Math.min(until, range?.until ?? until) };
  return span.from < span.until ? span : null;
}
