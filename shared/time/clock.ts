import { midnightOf } from './calendar.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from './micros.ts';
import { NOMINAL_YEAR, midnightAfter, midnightIn, yearAfter } from './missing-units.ts';
import { NO_OFFSET, NO_YEAR, type Timestamp } from './timestamp.ts';
import { instantsOf, zoneNamed, type Zone } from './zone.ts';

/** The wall-clock time of the entry at a byte offset: its timestamp as written, read as if it were UTC. */
export interface ClockSample {
  offset: number;
  wallTime: Micros;
}

/**
 * Supplies what a timestamp may omit (zone, year, date, which pass of a repeated hour) for every byte offset. A line's
 * time then depends only on the line and its offset, so blocks can be read in any order and a binary search sees the
 * same times as the index.
 */
export interface ClockSettings {
  /** Null for the machine's zone. */
  zone: string | null;
  /** Sorted by offset. A timestamp without a year or date takes it from the reference at or before its offset. */
  dateReferences: ClockSample[];
  /** Where daylight saving time (DST) ends: from each offset on, a time in the repeated hour is in its second pass. */
  dstFallBacks: ClockSample[];
  /** Added to every time, for a host whose clock was wrong. */
  shift?: Micros;
  /** The UTC offset, in seconds, of the timestamps that name no zone at all. It takes the place of `zone` for them. */
  assumedOffset?: number;
}

const QUARTER_HOUR = 15 * MINUTE;

/** Converts timestamps to instants. Nearby lines share their day and UTC offset, so both are cached. */
export class Clock {
  readonly #settings: ClockSettings;
  readonly #zone: Zone;
  readonly #shift: Micros;

  #dayKey = -1;
  #midnight = NaN;

  /** The time of the date reference that applies to offsets from `#referenceFrom` up to `#referenceUntil`. */
  #referenceTime = midnightOf(NOMINAL_YEAR, 7, 1);
  #referenceFrom = -Infinity;
  #referenceUntil = Infinity;
  /** The later of this reference's time and the next one's. A timestamp well after that is an outlier. */
  #latestWallTime = Infinity;

  /** The cached UTC offset, valid for wall-clock times from `#zoneOffsetFrom` up to `#zoneOffsetUntil`. */
  #zoneOffset = NaN;
  #zoneOffsetFrom = NaN;
  #zoneOffsetUntil = NaN;

  /**
   * Cache for times near a DST transition: the last quarter hour seen, and the one or two instants at which it began.
   */
  #quarter = NaN;
  #quarterInstants: [Micros, Micros] = [NaN, NaN];

  constructor(settings: ClockSettings) {
    this.#settings = settings;
    this.#zone = zoneNamed(settings.zone);
    this.#shift = settings.shift ?? 0;
    if (settings.dateReferences.length > 0) this.#chooseReference(0);
  }

  /** NaN for a date that does not exist. */
  timeOf(timestamp: Timestamp, offset: number): Micros {
    if (timestamp.isEpoch) return timestamp.epoch + this.#shift;
    if (timestamp.year === NO_YEAR && (offset < this.#referenceFrom || offset >= this.#referenceUntil))
      this.#chooseReference(offset);
    const timeOfDay = timestamp.secondOfDay * SECOND + timestamp.micros;
    const dayKey = ((timestamp.year + 1) * 16 + timestamp.month) * 512 + timestamp.day;
    if (dayKey !== this.#dayKey) this.#chooseDay(timestamp, dayKey, timeOfDay);
    const wallTime = this.#midnight + timeOfDay;
    const shifted = wallTime + this.#shift;
    if (timestamp.offset !== NO_OFFSET && timestamp.possibleOffsets === null)
      return shifted - timestamp.offset * SECOND;
    const { assumedOffset } = this.#settings;
    if (assumedOffset !== undefined && timestamp.offset === NO_OFFSET) return shifted - assumedOffset * SECOND;
    const zoneOffset =
      wallTime >= this.#zoneOffsetFrom && wallTime < this.#zoneOffsetUntil
        ? this.#zoneOffset
        : this.#offsetAt(wallTime, offset);
    if (timestamp.possibleOffsets === null || timestamp.possibleOffsets.includes(zoneOffset / HOUR))
      return shifted - zoneOffset;
    return shifted - timestamp.offset * SECOND;
  }

  /** Whether a given timestamp that has a date converts to the same instant at every byte offset in the range. */
  isConstantBetween(from: number, until: number): boolean {
    const { dateReferences, dstFallBacks } = this.#settings;
    const isInside = ({ offset }: ClockSample): boolean => offset > from && offset < until;
    const dayOf = (index: number): number => Math.floor((dateReferences[index]?.wallTime ?? NaN) / DAY);
    // A missing year follows from the days of a reference and of the next one.
    const mayChangeYear = (reference: ClockSample, index: number): boolean =>
      isInside(reference) && !(dayOf(index - 1) === dayOf(index) && dayOf(index) === dayOf(index + 1));
    return !dateReferences.some(mayChangeYear) && !dstFallBacks.some(isInside);
  }

  /** Whether the UTC offset stays the same throughout the timestamp's hour. Transitions fall on quarter hours. */
  isHourWithoutTransition(timestamp: Timestamp, offset: number): boolean {
    const { secondOfDay } = timestamp;
    const starts = [0, 1, 2, 3].map((quarter) => {
      timestamp.secondOfDay = secondOfDay - (secondOfDay % 3600) + 900 * quarter;
      return this.timeOf(timestamp, offset) - quarter * QUARTER_HOUR;
    });
    timestamp.secondOfDay = secondOfDay;
    return starts.every((start) => start === starts[0]);
  }

  #chooseReference(offset: number): void {
    const { dateReferences } = this.#settings;
    const index = Math.max(
      0,
      dateReferences.findLastIndex((reference) => reference.offset <= offset),
    );
    this.#referenceTime = dateReferences[index]!.wallTime;
    this.#referenceFrom = index === 0 ? -Infinity : dateReferences[index]!.offset;
    this.#referenceUntil = dateReferences[index + 1]?.offset ?? Infinity;
    this.#latestWallTime = Math.max(this.#referenceTime, dateReferences[index + 1]?.wallTime ?? Infinity);
    this.#dayKey = -1;
  }

  #chooseDay({ year, month, day }: Timestamp, dayKey: number, timeOfDay: Micros): void {
    if (day === 0) {
      this.#midnight = midnightAfter(this.#referenceTime, timeOfDay, this.#latestWallTime);
      this.#dayKey = -1;
      return;
    }
    this.#midnight = midnightIn(
      year === NO_YEAR ? yearAfter(this.#referenceTime, month, day, this.#latestWallTime) : year,
      month,
      day,
    );
    this.#dayKey = dayKey;
  }

  #offsetAt(wallTime: Micros, offset: number): Micros {
    if (Number.isNaN(wallTime)) return NaN;
    // DST transitions fall on quarter hours.
    const quarter = Math.floor(wallTime / QUARTER_HOUR) * QUARTER_HOUR;
    if (quarter !== this.#quarter) {
      const zoneOffset = this.#zone.offsetAt(this.#midnight - DAY);
      if (zoneOffset === this.#zone.offsetAt(this.#midnight + 2 * DAY))
        return this.#cacheZoneOffset(zoneOffset, this.#midnight, DAY);
      this.#quarter = quarter;
      this.#quarterInstants = instantsOf(this.#zone, quarter);
    }
    const [earlier, later] = this.#quarterInstants;
    if (earlier === later) return this.#cacheZoneOffset(quarter - earlier, quarter, QUARTER_HOUR);
    const isSecondPass = this.#settings.dstFallBacks.some(
      (fallBack) => offset >= fallBack.offset && Math.abs(wallTime - fallBack.wallTime) < DAY,
    );
    return quarter - (isSecondPass ? later : earlier);
  }

  #cacheZoneOffset(zoneOffset: Micros, from: Micros, length: Micros): Micros {
    this.#zoneOffset = zoneOffset;
    this.#zoneOffsetFrom = from;
    this.#zoneOffsetUntil = from + length;
    return zoneOffset;
  }
}
