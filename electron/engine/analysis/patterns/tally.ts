// The counts kept for a shape or pattern. Tallies can be added in any order.
import type { BinSpan } from '../../../../shared/api/pattern-model.ts';
import { LEVEL_CODES, levelOfCode, type Level } from '../../../../shared/entry/level.ts';

/** A plain array of doubles, laid out as follows. */
export type Tally = number[];

export const COUNT = 0;
/** Of the entries inside the focus: how many, and the earliest time. */
export const INSIDE = 1;
export const FIRST_INSIDE = 2;
/** The example: the first entry, those inside the focus before all others. */
export const EXAMPLE_IS_OUTSIDE = 3;
export const EXAMPLE_PART = 4;
export const EXAMPLE_OFFSET = 5;
export const EXAMPLE_END = 6;
export const BY_LEVEL = 7;
export const BY_BIN = BY_LEVEL + LEVEL_CODES;

const BINS = 48;

const EMPTY: Tally = Array.from({ length: BY_BIN + BINS }, (_, at) => (at > INSIDE && at < BY_LEVEL ? Infinity : 0));

export const emptyTally = (): Tally => EMPTY.slice();

function hasEarlierExample(tally: Tally, than: Tally): boolean {
  for (let at = EXAMPLE_IS_OUTSIDE; at < EXAMPLE_END; at++) if (tally[at] !== than[at]) return tally[at]! < than[at]!;
  return false;
}

export function addTally(sum: Tally, more: Tally): Tally {
  sum[COUNT]! += more[COUNT]!;
  sum[INSIDE]! += more[INSIDE]!;
  sum[FIRST_INSIDE] = Math.min(sum[FIRST_INSIDE]!, more[FIRST_INSIDE]!);
  if (hasEarlierExample(more, sum)) for (let at = EXAMPLE_IS_OUTSIDE; at < BY_LEVEL; at++) sum[at] = more[at]!;
  for (let at = BY_LEVEL; at < sum.length; at++) sum[at]! += more[at]!;
  return sum;
}

export function tallyFor(tallies: Map<string, Tally>, key: string): Tally {
  let tally = tallies.get(key);
  if (!tally) tallies.set(key, (tally = emptyTally()));
  return tally;
}

export const outsideOf = (tally: Tally): number => tally[COUNT]! - tally[INSIDE]!;

export const binsOf = (tally: Tally): number[] => tally.slice(BY_BIN);

export const binAt = (time: number, { from, until }: BinSpan): number =>
  Math.max(0, Math.min(BINS - 1, Math.floor(((time - from) / (until - from)) * BINS)));

/** The most common level among the entries; on a tie, the more severe. */
export function usualLevelOf(tally: Tally): Level | null {
  const counts = tally.slice(BY_LEVEL, BY_BIN);
  return levelOfCode(counts.lastIndexOf(Math.max(...counts)));
}
