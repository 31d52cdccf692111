import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { DAY, type Micros } from '../../../../shared/time/micros.ts';
import { EARLIEST, FIRST_TIME, LAST_TIME, LATEST, TIMED } from '../../core/blocks/block-summary.ts';
import { TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import type { BlockIndex } from '../../core/index/block-index.ts';
import { MATCH_LENGTH, TIME } from '../../core/scan/matches.ts';
import { runList } from '../../core/scan/scan-tasks.ts';
import type { SourceView } from '../../query/log/source-view.ts';

// A timestamp is an outlier when it is in the outer tenth of a sample, and its gap to the rest exceeds both of these.
const MIN_GAP = 2 * DAY;
const GAP_IN_SPANS = 10;
const OUTER_SHARE = 0.1;

const LANDMARKS = [EARLIEST, LATEST, FIRST_TIME, LAST_TIME];
const PROBES = 64;
const PROBE_BYTES = 64 * 1024;
/** Blocks with both outliers and usual timestamps are read, but only this many of the first and last such blocks. */
const MIXED_BLOCKS_READ = 2;

/** Sampled again when the source has doubled in size. Keyed by index, since new parse settings create a new one. */
const samples = new WeakMap<BlockIndex, { bytes: number; times: Micros[] }>();

/** The sources share the probes by their sizes. */
export function probeOffsetsOf({ source }: SourceView, sources: readonly SourceView[]): number[] {
  const bytes = sources.reduce((sum, view) => sum + view.source.size, 1);
  const count = Math.ceil((PROBES * source.size) / bytes);
  return Array.from({ length: count }, (_, probe) => Math.floor((probe * source.size) / count));
}

function sampleTimes(view: SourceView, sources: readonly SourceView[]): Micros[] {
  const { source, index } = view;
  const known = samples.get(index);
  if (known && source.size <= 2 * known.bytes) return known.times;
  const byOffset = new Map<number, Micros>();
  for (const from of probeOffsetsOf(view, sources)) {
    const head = source.finder.firstEntryStart(from, from + PROBE_BYTES, TIMED_ENTRY);
    if (head) byOffset.set(head.offset, head.time);
  }
  samples.set(index, { bytes: source.size, times: [...byOffset.values()] });
  return [...byOffset.values()];
}

class Extremes {
  first = Infinity;
  last = -Infinity;

  /** NaN is ignored. */
  add(time: Micros): void {
    if (time < this.first) this.first = time;
    if (time > this.last) this.last = time;
  }

  get span(): TimeSpan {
    return { from: this.first, until: this.last + 1 };
  }
}

/** Adds the earliest and latest of the times that lie in a span, as far as the source is indexed. */
function addExtremes({ source, index }: SourceView, { from, until }: TimeSpan, extremes: Extremes): void {
  const add = (time: Micros): void => void (time >= from && time < until && extremes.add(time));
  const mixed: number[] = [];
  for (let block = 0; block < source.blockCount; block++) {
    const summary = index.summaryOf(block);
    if (!summary?.[TIMED] || summary[LATEST]! < from || summary[EARLIEST]! >= until) continue;
    for (const column of LANDMARKS) add(summary[column]!);
    if (summary[EARLIEST]! < from || summary[LATEST]! >= until) mixed.push(block);
  }
  const { spec } = source;
  for (const block of new Set([...mixed.slice(0, MIXED_BLOCKS_READ), ...mixed.slice(-MIXED_BLOCKS_READ)])) {
    const range = { from: source.startOfBlock(block), until: Math.min(source.size, source.startOfBlock(block + 1)) };
    const matches = runList({ kind: 'list', filter: { query: '', range: null }, joins: false, spec, ...range });
    for (let at = TIME; at < matches.length; at += MATCH_LENGTH) add(matches[at]!);
  }
}

/**
 * The sources' time span, without and with outliers; null if no entry has a timestamp. It never waits for the index.
 */
export function spansOf(sources: readonly SourceView[]): { usual: TimeSpan; whole: TimeSpan } | null {
  const sample = sources.flatMap((view) => sampleTimes(view, sources));
  const landmarks = [...sample];
  for (const { source, index } of sources) {
    const total = index.total();
    const ends = source.finder.timesAtEnds();
    if (total[TIMED]! > 0) landmarks.push(total[EARLIEST]!, total[LATEST]!);
    if (ends) landmarks.push(ends.first, ends.last);
  }
  if (landmarks.length === 0) return null;
  const whole = new Extremes();
  for (const time of landmarks) whole.add(time);
  if (sample.length < 3) return { usual: whole.span, whole: whole.span };

  sample.sort((a, b) => a - b);
  const outer = Math.ceil(OUTER_SHARE * sample.length);
  const usual = new Extremes();
  usual.add(sample[outer]!);
  usual.add(sample.at(-1 - outer)!);
  for (let width = -1; usual.last - usual.first > width;) {
    width = usual.last - usual.first;
    const gap = Math.max(MIN_GAP, GAP_IN_SPANS * width);
    const bounds = { from: usual.first - gap, until: usual.last + gap };
    if (whole.first >= bounds.from && whole.last < bounds.until) return { usual: whole.span, whole: whole.span };
    for (const time of landmarks) if (time >= bounds.from && time < bounds.until) usual.add(time);
    for (const source of sources) addExtremes(source, bounds, usual);
  }
  return { usual: usual.span, whole: whole.span };
}
