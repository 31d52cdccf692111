import type { Mark } from '../../shared/api/model.ts';

/** Cuts the part of `text` from `from` to `until` into stretches that are wholly marked or wholly unmarked. */
export function splitByMarks(text: string, marks: readonly Mark[], from = 0, until = text.length) {
  const parts: { start: number; text: string; marked: boolean }[] = [];
  let done = from;
  const take = (end: number, marked: boolean): void => {
    const stop = Math.min(end, until);
    if (stop <= done) return;
    parts.push({ start: done, text: text.slice(done, stop), marked });
    done = stop;
  };
  for (const [start, end] of marks.toSorted((one, other) => one[0] - other[0])) {
    take(start, false);
    take(end, true);
  }
  take(until, false);
  return parts;
}
