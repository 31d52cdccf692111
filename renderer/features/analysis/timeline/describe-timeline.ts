// Text for the timeline: its captions and its screen reader description.
import { levelOfCode } from '../../../../shared/entry/level.ts';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import { spanOfGrid, type TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { writeStep } from '../../../../shared/stats/write-step.ts';
import { SECOND } from '../../../../shared/time/micros.ts';
import type { Zone } from '../../../../shared/time/zone.ts';
import { timeParts, writeTime } from '../../../model/log/write-time.ts';
import { counted, countedEntries, writeCount } from '../../../ui/text/write-number.ts';

const totalAt = ({ levels }: Timeline, bucket: number): number =>
  levels.reduce((sum, counts) => sum + (counts[bucket] ?? 0), 0);

export const totalsOf = (timeline: Timeline): number[] =>
  Array.from({ length: timeline.count }, (_, bucket) => totalAt(timeline, bucket));

/** The buckets from one to another, both included, whichever comes first. */
export const spanOfBuckets = ({ from, step }: Timeline, one: number, other = one): TimeSpan => ({
  from: from + Math.min(one, other) * step,
  until: from + (Math.max(one, other) + 1) * step,
});

export function writeSpan({ from, until }: TimeSpan, zone: Zone): string {
  const digits = from % SECOND === 0 && until % SECOND === 0 ? 0 : 3;
  const [start, end] = [timeParts(from, zone, digits), timeParts(until, zone, digits)];
  const endDate = end.date === start.date ? '' : `${end.date} `;
  return `${start.date} ${start.clock}${start.fraction} – ${endDate}${end.clock}${end.fraction}`;
}

export interface BucketSummary {
  when: string;
  entries: string;
  /** The most severe first. */
  levels: { level: string; text: string }[];
  matches: string | null;
}

/** Sums the buckets from `one` to `other`, inclusive. */
export function summariseBuckets(timeline: Timeline, one: number, other: number, zone: Zone): BucketSummary {
  const sum = (counts: number[]): number =>
    counts.slice(Math.min(one, other), Math.max(one, other) + 1).reduce((total, count) => total + count, 0);
  const about = timeline.exact ? '' : 'about ';
  const levels = timeline.levels.flatMap((counts, code) => {
    const level = levelOfCode(code);
    return level && sum(counts) > 0 ? [{ level, text: `${writeCount(sum(counts))} ${level}` }] : [];
  });
  return {
    when: writeSpan(spanOfBuckets(timeline, one, other), zone),
    entries: about + countedEntries(sum(totalsOf(timeline))),
    levels: levels.reverse(),
    matches: timeline.matches && about + counted(sum(timeline.matches), 'match', 'matches'),
  };
}

export const writeBucketSummary = ({ when, entries, levels, matches }: BucketSummary): string =>
  `${when}: ${[entries, ...levels.map(({ text }) => text), ...(matches ? [matches] : [])].join(', ')}`;

/** The longest run of empty buckets with entries on both sides. */
function longestGap(totals: number[]): [first: number, last: number] | null {
  let longest: [number, number] | null = null;
  let lastFilled = -1;
  for (const [bucket, total] of totals.entries()) {
    if (total === 0) continue;
    const length = lastFilled < 0 ? 0 : bucket - lastFilled - 1;
    if (length > (longest ? longest[1] - longest[0] + 1 : 0)) longest = [lastFilled + 1, bucket - 1];
    lastFilled = bucket;
  }
  return longest;
}

/** Summarises the chart for screen readers: its total, peaks and longest gap. */
export function summarise(timeline: Timeline, zone: Zone): string {
  const totals = totalsOf(timeline);
  const errors = totals.map((_, bucket) =>
    timeline.levels.reduce(
      (sum, counts, code) => sum + (/error|fatal/.test(levelOfCode(code) ?? '') ? (counts[bucket] ?? 0) : 0),
      0,
    ),
  );
  const peak = (name: string, counts: number[] | null): string[] => {
    const max = Math.max(0, ...(counts ?? []));
    if (!counts || max === 0) return [];
    return [
      `Most ${name}: ${writeCount(max)} at ${writeTime(spanOfBuckets(timeline, counts.indexOf(max)).from, zone)}.`,
    ];
  };
  const gap = longestGap(totals);
  const entries = countedEntries(totals.reduce((sum, count) => sum + count, 0));
  return [
    `${timeline.exact ? '' : timeline.isProbed ? 'Estimated from probes. ' : 'Still counting. '}${entries} in ${writeSpan(spanOfGrid(timeline), zone)}, in steps of ${writeStep(timeline.step)}.`,
    ...peak('entries', totals),
    ...peak('errors', errors),
    ...peak('matches', timeline.matches),
    ...(gap ? [`Longest gap: ${writeSpan(spanOfBuckets(timeline, ...gap), zone)}.`] : []),
  ].join(' ');
}
