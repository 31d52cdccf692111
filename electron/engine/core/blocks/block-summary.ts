// What the index keeps of a block, as a row of doubles:
//
//   0 first entry's offset   1 entries   2 lines   3 entries with a time   4 earliest time   5 latest time
//   6 first time   7 last time   8 steps back in time   9 unmatched lines   10… entries for each level code
//   then: entries in each format but the main one
//
// Without timestamps, the earliest time is +∞, the latest −∞, and the first and last are NaN.
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import { MAX_FORMATS } from '../../../../shared/format/definition/parse-settings.ts';

const FIRST_OFFSET = 0;
export const ENTRIES = 1;
export const LINES = 2;
export const TIMED = 3;
export const EARLIEST = 4;
export const LATEST = 5;
export const FIRST_TIME = 6;
export const LAST_TIME = 7;
export const STEPS_BACK = 8;
/** Lines that neither match the format nor continue an entry. */
export const UNMATCHED = 9;
export const BY_LEVEL = 10;
/** For the source's formats from the second on. */
export const BY_ALTERNATE = BY_LEVEL + LEVEL_CODES;
export const SUMMARY_LENGTH = BY_ALTERNATE + MAX_FORMATS - 1;

export function emptySummary(): Float64Array {
  const summary = new Float64Array(SUMMARY_LENGTH);
  summary[FIRST_OFFSET] = summary[FIRST_TIME] = summary[LAST_TIME] = NaN;
  summary[EARLIEST] = Infinity;
  summary[LATEST] = -Infinity;
  return summary;
}

/** Makes `total` the summary of its own bytes followed by those of the row at `at`. */
export function appendSummary(total: Float64Array, rows: Float64Array, at: number): void {
  if (rows[at + FIRST_TIME]! < total[LAST_TIME]!) total[STEPS_BACK]!++;
  if (Number.isNaN(total[FIRST_OFFSET])) total[FIRST_OFFSET] = rows[at + FIRST_OFFSET]!;
  if (Number.isNaN(total[FIRST_TIME])) total[FIRST_TIME] = rows[at + FIRST_TIME]!;
  if (rows[at + TIMED]! > 0) total[LAST_TIME] = rows[at + LAST_TIME]!;
  total[EARLIEST] = Math.min(total[EARLIEST]!, rows[at + EARLIEST]!);
  total[LATEST] = Math.max(total[LATEST]!, rows[at + LATEST]!);
  for (let column = ENTRIES; column <= TIMED; column++) total[column]! += rows[at + column]!;
  for (let column = STEPS_BACK; column < SUMMARY_LENGTH; column++) total[column]! += rows[at + column]!;
}
