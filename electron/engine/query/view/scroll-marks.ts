// Where entries lie on a view's scrollbar.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { TOP } from '../../../../shared/api/cursor.ts';
import type { Cursor, Position, ScrollMark } from '../../../../shared/api/model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { cursorAt } from '../log/align.ts';
import { bytesBetween, endCursor } from '../log/offset-cursor.ts';
import type { SourceView } from '../log/source-view.ts';
import { boundAt, boundBetween, scaleOf, weightOf, type Bound, type Scale } from './scroll-position.ts';
import type { View } from './view.ts';

/** A mark covers at most this share of the scrollbar: about three pixels. */
const RESOLUTION = 1 / 256;
/** Part of a block is searched in steps that start at this size and double, so that dense matches cost little. */
const FIRST_STEP_BYTES = 4096;

function searchInSteps(view: SourceView, from: number, until: number): boolean {
  for (let at = from, step = FIRST_STEP_BYTES; at < until; at += step, step *= 2)
    if (view.count(at, Math.min(at + step, until)) > 0) return true;
  return false;
}

/** Whole blocks come first, since their counts are known without reading. */
function hasMatchInBytes(view: SourceView, from: number, until: number): boolean {
  const { source } = view;
  const end = Math.min(until, source.size);
  const blocksFrom = Math.min(end, source.startOfBlock(source.blockOf(from - 1) + 1));
  const blocksUntil = Math.max(blocksFrom, source.startOfBlock(source.blockOf(end)));
  return (
    view.count(blocksFrom, blocksUntil) > 0 ||
    searchInSteps(view, from, blocksFrom) ||
    searchInSteps(view, blocksUntil, end)
  );
}

function hasMatch({ sources, log }: View, above: Cursor, below: Cursor): boolean {
  return sources.some((source, slot) => {
    const { from = 0, until = Infinity } = bytesBetween(log.sources, slot, above, below);
    return hasMatchInBytes(source, from, until);
  });
}

/** In the middle, or further down if a long entry covers that. Null if they are close enough, or enclose one entry. */
function divide(view: View, scale: Scale, above: Bound, below: Bound, minWeight: number): Bound | null {
  const weight = weightOf(below) - weightOf(above);
  if (weight <= minWeight) return null;
  for (let rest = 0.5; rest * weight >= 0.5; rest /= 2) {
    const middle = boundBetween(view, scale, above, below, 1 - rest);
    if (middle) return middle;
  }
  return null;
}

/** Each step is short, and other calls are answered between them. */
async function step<T>(views: View[], work: () => T, signal: AbortSignal): Promise<T> {
  await yieldToEventLoop();
  throwIfCancelled(signal);
  return timeSliced(() => {
    for (const view of views) view.throwIfClosed();
    return work();
  }, signal);
}

/** Halves the parts of the scrollbar that hold a match, until each is as small as a mark or holds one entry. */
export async function markMatches(
  view: View,
  matches: View,
  byEntries: boolean,
  signal: AbortSignal,
): Promise<ScrollMark[]> {
  if (matches.log !== view.log) throw new KerfError('usage', 'The two views must be of the same log.');
  const views = [view, matches];
  const scale = scaleOf(view, byEntries);
  const ends = () => [TOP, endCursor(view.log.sources)].map((cursor) => boundAt(view, scale, cursor));
  const [top, end] = await step(views, ends, signal);
  const total = weightOf(end!);
  const minWeight = Math.max(1, total * RESOLUTION);
  const marks: ScrollMark[] = [];

  async function mark(above: Bound, below: Bound): Promise<void> {
    if (!(await step(views, () => hasMatch(matches, above.cursor, below.cursor), signal))) return;
    const middle = await step(views, () => divide(view, scale, above, below, minWeight), signal);
    if (middle) {
      await mark(above, middle);
      await mark(middle, below);
    } else {
      const from = weightOf(above);
      marks.push([from / total, Math.min(weightOf(below), from + minWeight) / total]);
    }
  }
  if (total > 0) await mark(top!, end!);
  return marks;
}

/** Null for an entry that the view does not show. */
export async function markPositions(
  view: View,
  positions: readonly Position[],
  byEntries: boolean,
  signal: AbortSignal,
): Promise<(ScrollMark | null)[]> {
  const { sources } = view.log;
  const scale = scaleOf(view, byEntries);
  const total = weightOf(await step([view], () => boundAt(view, scale, endCursor(sources)), signal));
  function markOf(position: Position): ScrollMark | null {
    if (!view.sources[position.source]?.count(position.offset, position.offset + 1) || total === 0) return null;
    const from = weightOf(boundAt(view, scale, cursorAt(sources, position)));
    return [from / total, (from + 1) / total];
  }
  const marks: (ScrollMark | null)[] = [];
  for (const position of positions) marks.push(await step([view], () => markOf(position), signal));
  return marks;
}
