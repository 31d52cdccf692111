// The scrollbar measures bytes, which are known at once. In a filtered view whose scan is done it measures
// matches, since these may all lie in a tiny part of the log.
import { TOP } from '../../../../shared/api/cursor.ts';
import type { Cursor } from '../../../../shared/api/model.ts';
import { cursorAt } from '../log/align.ts';
import type { SourceView } from '../log/source-view.ts';
import { isReversed } from '../select/reverse-batches.ts';
import type { View } from './view.ts';
import { cursorOf, endCursor, offsetIn } from '../log/offset-cursor.ts';

export interface Scale {
  /** How much of a source lies before an offset. */
  weightAbove(view: SourceView, offset: number): number;
  /** The start of the entry that has about this weight before it. */
  offsetOf(view: SourceView, weight: number): number;
}

const BYTES: Scale = {
  weightAbove: ({ source, isHidden }, offset) =>
    isHidden ? 0 : Math.max(0, Math.min(offset, source.size) - source.spec.extent.start),
  offsetOf: ({ source }, weight) =>
    source.finder.lastEntryStart(0, source.spec.extent.start + weight + 1)?.offset ?? source.size,
};

const MATCHES: Scale = {
  weightAbove: (view, offset) => view.count(0, offset),
  offsetOf: (view, weight) => view.offsetOfMatch(weight),
};

/** `byEntries` is for a view so small that all its entries are counted anyway. */
export const scaleOf = (view: View, byEntries = false): Scale =>
  byEntries || view.sources.every((source) => source.isCounted) ? MATCHES : BYTES;
const sum = (weights: number[]): number => weights.reduce((total, weight) => total + weight, 0);
const weightsAbove = ({ sources, log }: View, scale: Scale, cursor: Cursor): number[] =>
  sources.map((source, slot) => {
    const weight = scale.weightAbove(source, offsetIn(log.sources, cursor, slot));
    return isReversed(log.sources, slot) ? scale.weightAbove(source, Infinity) - weight : weight;
  });

/** The start of the entry that has about this much of its source above it in the view. */
function offsetAtWeight({ sources, log }: View, scale: Scale, slot: number, weight: number): number {
  const source = sources[slot]!;
  return scale.offsetOf(
    source,
    isReversed(log.sources, slot) ? scale.weightAbove(source, Infinity) - 1 - weight : weight,
  );
}

export function fractionAt(view: View, cursor: Cursor): number {
  const scale = scaleOf(view);
  const total = sum(weightsAbove(view, scale, endCursor(view.log.sources)));
  return total === 0 ? 0 : sum(weightsAbove(view, scale, cursor)) / total;
}

/** A cursor, with how much of each source lies above it. */
export interface Bound {
  cursor: Cursor;
  weights: number[];
}

export const boundAt = (view: View, scale: Scale, cursor: Cursor): Bound => ({
  cursor,
  weights: weightsAbove(view, scale, cursor),
});

export const weightOf = ({ weights }: Bound): number => sum(weights);

/**
 * Splits the source that has most between two bounds, at a share of that. If that only gives one of the bounds, the next
 * source is tried. Null if none can be split there.
 */
export function boundBetween(view: View, scale: Scale, above: Bound, below: Bound, share = 0.5): Bound | null {
  const gaps = below.weights.map((weight, index) => weight - above.weights[index]!);
  const largestFirst = [...gaps.keys()].filter((slot) => gaps[slot]! > 0).sort((a, b) => gaps[b]! - gaps[a]!);
  for (const source of largestFirst) {
    const offset = offsetAtWeight(view, scale, source, above.weights[source]! + Math.floor(gaps[source]! * share));
    const middle = boundAt(view, scale, cursorAt(view.log.sources, { source, offset }, above.cursor, below.cursor));
    if (weightOf(middle) > weightOf(above) && weightOf(middle) < weightOf(below)) return middle;
  }
  return null;
}

/** Finer than any scrollbar's pixels. */
const PRECISION = 1 / 5000;
const MAX_STEPS = 40;

/** Narrows two cursors onto the fraction. */
export function cursorAtFraction(view: View, fraction: number): Cursor {
  const scale = scaleOf(view);
  let above = boundAt(view, scale, TOP);
  let below = boundAt(view, scale, endCursor(view.log.sources));
  const total = sum(below.weights);
  const target = Math.floor(Math.max(0, fraction) * total);
  if (target >= total) return below.cursor;
  if (view.sources.length === 1) return cursorOf(view.log.sources, [scale.offsetOf(view.sources[0]!, target)]);

  for (let step = 0; step < MAX_STEPS && target - sum(above.weights) > total * PRECISION; step++) {
    const middle = boundBetween(view, scale, above, below);
    if (!middle) break;
    if (sum(middle.weights) <= target) above = middle;
    else below = middle;
  }
  return above.cursor;
}
