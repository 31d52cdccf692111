import { SECOND, type Micros } from './micros.ts';

export const NO_YEAR = -1;
export const NO_OFFSET = 1_000_000;

/**
 * The parts of a timestamp as written, before `Clock` converts them to an instant. One object is reused for each line.
 */
export class Timestamp {
  year = NO_YEAR;
  /** Both 0 when the timestamp has only a time of day. With month 0, `day` is the day of the year. */
  month = 0;
  day = 0;
  secondOfDay = 0;
  micros = 0;
  /** Seconds east of UTC, where the timestamp names its zone. */
  offset = NO_OFFSET;
  /** For an ambiguous abbreviation such as CST: every UTC offset that it may mean, in hours. */
  possibleOffsets: readonly number[] | null = null;
  /** True for a Unix time, which is in `epoch`. The calendar fields are then unused. */
  isEpoch = false;
  epoch = NaN;
  /** Its byte range, and the end of the bytes that the reader was allowed to look at. */
  start = 0;
  end = 0;
  bound = 0;
  /**
   * The indexes of its two-digit seconds and of its fraction; -1 if absent, or if a fallback layout read the timestamp.
   */
  secondsAt = -1;
  fractionAt = -1;
}

/** The timestamp's wall-clock time, given the `time` that a `Clock` in UTC made of it. */
export const wallTimeOf = (time: Micros, timestamp: Timestamp): Micros =>
  timestamp.offset === NO_OFFSET ? time : time + timestamp.offset * SECOND;
