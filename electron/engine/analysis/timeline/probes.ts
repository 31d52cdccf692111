// A remote source has no index until the user lets it be fetched, so its timeline is estimated from short probes.
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { BY_LEVEL, FIRST_TIME, LAST_TIME, TIMED, emptySummary } from '../../core/blocks/block-summary.ts';
import { summarise } from '../../core/blocks/summarise.ts';
import type { BlockIndex } from '../../core/index/block-index.ts';
import { fetchSamples } from '../../core/source/sample-ranges.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { SourceView } from '../../query/log/source-view.ts';
import type { BucketCounts } from './bucket-counts.ts';
import { probeOffsetsOf } from './usual-span.ts';

const PROBE_BYTES = 8 * 1024;

interface Probe {
  offset: number;
  time: Micros;
  /** For each level code, the entries in a byte. */
  densities: number[];
}

const ofIndexes = new WeakMap<BlockIndex, { bytes: number; probes: Probe[]; last: Micros }>();

function probeAt({ source }: SourceView, offset: number): Probe[] {
  const summary = emptySummary();
  const until = Math.min(source.size, offset + PROBE_BYTES);
  summarise(source.spec, source.parser, offset, until, summary);
  if (summary[TIMED] === 0) return [];
  const densities = Array.from(summary.subarray(BY_LEVEL, BY_LEVEL + LEVEL_CODES), (count) => count / (until - offset));
  return [{ offset, time: summary[offset === 0 ? FIRST_TIME : LAST_TIME]!, densities }];
}

/** Probes the sources whose index is deferred, again each time one has doubled in size. */
export async function takeProbes(sources: readonly SourceView[], signal: AbortSignal): Promise<void> {
  async function probe(view: SourceView): Promise<void> {
    const { source, index } = view;
    let known = ofIndexes.get(index);
    if (!known || source.size > 2 * known.bytes) {
      const offsets = probeOffsetsOf(view, sources);
      await fetchSamples(
        offsets.map((from) => ({ source, from, until: from + PROBE_BYTES })),
        signal,
      );
      const probes = await timeSliced(() => offsets.flatMap((offset) => probeAt(view, offset)), signal);
      known = { bytes: source.size, probes, last: NaN };
    }
    const ends = await timeSliced(() => source.finder.timesAtEnds(), signal);
    ofIndexes.set(index, { ...known, last: ends?.last ?? NaN });
  }
  await Promise.all(sources.filter(({ index }) => index.isDeferred).map(probe));
}

/** The bytes between each probe and the next, and the times at their ends. */
function intervalsOf({ source, index }: SourceView) {
  const { probes = [], last = NaN } = ofIndexes.get(index) ?? {};
  return probes.map((probe, at) => {
    const next = probes[at + 1] ?? { ...probe, offset: source.size, time: Number.isNaN(last) ? probe.time : last };
    return { probe, next };
  });
}

/** Adds a source's entries, as if they were evenly spaced between its probes. */
export function addEstimatedEntries(view: SourceView, counts: BucketCounts): void {
  for (const { probe, next } of intervalsOf(view)) {
    const [first, last] = [Math.min(probe.time, next.time), Math.max(probe.time, next.time)];
    for (const [level, density] of probe.densities.entries())
      counts.spread(first, last, level, ((density + next.densities[level]!) / 2) * (next.offset - probe.offset));
  }
}

/** Returns a function that gives about the time at an offset; NaN if no probe found one. */
export function estimatedTimes(view: SourceView): (offset: number) => Micros {
  const intervals = intervalsOf(view);
  return (offset) => {
    const { probe, next } = intervals.findLast((each) => each.probe.offset <= offset) ?? intervals[0] ?? {};
    if (!probe || !next) return NaN;
    return Math.round(
      probe.time + ((next.time - probe.time) * Math.max(0, offset - probe.offset)) / (next.offset - probe.offset),
    );
  };
}
