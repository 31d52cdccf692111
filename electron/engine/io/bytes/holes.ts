// A crash, or a truncation under a writer that keeps its position, leaves a run of NULs in a log. What follows it is
// the start of a line, whatever came before.
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { asBuffer } from './kernels.ts';

export const MIN_HOLE_BYTES = 16;

const ZEROS = Buffer.alloc(16 * 1024);

/** The index of the first byte in `[from, to)` that is not NUL, or `to`. */
export function endOfNuls(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && at < from + 64 && bytes[at] === 0) at++;
  if (at === from + 64)
    while (at + ZEROS.length <= to && ZEROS.compare(bytes, at, at + ZEROS.length) === 0) at += ZEROS.length;
  while (at < to && bytes[at] === 0) at++;
  return at;
}

/** The indexes in `[from, to)` at which text resumes after a hole. */
export function* holeEnds(bytes: Uint8Array, from: number, to: number): Generator<number> {
  const buffer = asBuffer(bytes, 0, to);
  for (let start = buffer.indexOf(0, Math.max(0, from - MIN_HOLE_BYTES)); start >= 0;) {
    const end = endOfNuls(bytes, start, to);
    if (end - start >= MIN_HOLE_BYTES && end >= from && end < to && bytes[end] !== LINE_FEED) yield end;
    start = buffer.indexOf(0, end);
  }
}
