import { withoutFloatError } from '../text/float-error.ts';

const MAX_BINS = 24;
/** When the maximum is this many times the median, equal-width bins would put nearly all values in the first. */
const LONG_TAIL = 30;

/** The series 1, 2, 5, 10, 20… by index. Index 0 is 1, and negative indexes give 0.5, 0.2, 0.1… */
const roundNumber = (index: number): number => Number(`${[1, 2, 5][((index % 3) + 3) % 3]}e${Math.floor(index / 3)}`);

function indexAtOrAbove(number: number): number {
  let index = 3 * Math.floor(Math.log10(number));
  while (roundNumber(index) < number) index++;
  return index;
}

function growingEdges(min: number, max: number, areIntegers: boolean): number[] {
  const edges = [];
  for (let index = indexAtOrAbove(max) + 1; edges.length < MAX_BINS; index--) {
    if (roundNumber(index - 1) > max) continue;
    edges.unshift(roundNumber(index));
    if (roundNumber(index) <= min) return edges;
    if (areIntegers && index === 0) break;
  }
  return [0, ...edges];
}

/** Round edges for a histogram: the first is at or below `min`, the last above `max`. */
export function binEdges({
  min,
  max,
  p50,
  areIntegers,
}: {
  min: number;
  max: number;
  p50: number;
  areIntegers: boolean;
}): number[] {
  if (min >= 0 && max > LONG_TAIL * Math.max(p50, areIntegers ? 1 : 0)) return growingEdges(min, max, areIntegers);
  // Edges must still differ when written with 15 digits.
  const finest = Math.max(areIntegers ? 1 : 1e-300, Math.abs(max) * 1e-12);
  const step = roundNumber(indexAtOrAbove(Math.max(finest, (max - min) / MAX_BINS)));
  let multiple = Math.floor(min / step) + 1;
  while (withoutFloatError(multiple * step) > min) multiple--;
  const edges = [withoutFloatError(multiple * step)];
  while (edges.at(-1)! <= max) edges.push(withoutFloatError(++multiple * step));
  return edges;
}
