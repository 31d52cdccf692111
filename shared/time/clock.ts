import { midnightOf } from './calendar.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from './micros.ts';
import { NOMINAL_YEAR, midnightAfter, midnightIn, yearAfter } from './missing-units.ts';
import { NO_OFFSET, NO_YEAR, type Stamp } from './stamp.ts';
import { instantsOf, zoneNamed, type Zone } from './zone.ts';

/** The wall-clock time of the entry at a byte offset: its timestamp as written, read as if it were UTC. */
export interface Anchor {
  offset: number;
  wall: Micros;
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
  anchors: Anchor[];
  /** Where daylight saving time (DST) ends: from each offset on, a time in the repeated hour is in its second pass. */
  setBacks: Anchor[];
  /** Added to every time, for a host whose clock was wrong. */
  shift?: Micros;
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
    if (settings.anchors.length > 0) this.#chooseReference(0);
  }

  /** NaN for a date that does not exist. */
  timeOf(stamp: Stamp, offset: number): Micros {
    if (stamp.isEpoch) return stamp.epoch + this.#shift;
    if (stamp.year === NO_YEAR && (offset < this.#referenceFrom || offset >= this.#referenceUntil))
      this.#chooseReference(offset);
    const timeOfDay = stamp.secondOfDay * SECOND + stamp.micros;
    const dayKey = ((stamp.year + 1) * 16 + stamp.month) * 512 + stamp.day;
    if (dayKey !== this.#dayKey) this.#chooseDay(stamp, dayKey, timeOfDay);
    const wall = this.#midnight + timeOfDay;
    const shifted = wall + this.#shift;
    if (stamp.offset !== NO_OFFSET && stamp.possibleOffsets === null) return shifted - stamp.offset * SECOND;
    const zoneOffset =
      wall >= this.#zoneOffsetFrom && wall < this.#zoneOffsetUntil ? this.#zoneOffset : this.#offsetAt(wall, offset);
    if (stamp.possibleOffsets === null || stamp.possibleOffsets.includes(zoneOffset / HOUR))
      return shifted - zoneOffset;
    return shifted - stamp.offset * SECOND;
  }

  /** Whether a given timestamp converts to the same instant at every byte offset in the range. */
  isSteady(from: number, until: number): boolean {
    const { anchors, setBacks } = this.#settings;
    const isInside = ({ offset }: Anchor): boolean => offset > from && offset < until;
    return !anchors.some(isInside) && !setBacks.some(isInside);
  }

  /** Whether the UTC offset stays the same throughout the timestamp's hour. Transitions fall on quarter hours. */
  isHourEven(stamp: Stamp, offset: number): boolean {
    const { secondOfDay } = stamp;
    const starts = [0, 1, 2, 3].map((quarter) => {
      stamp.secondOfDay = secondOfDay - (secondOfDay % 3600) + 900 * quarter;
      return this.timeOf(stamp, offset) - quarter * QUARTER_HOUR;
    });
    stamp.secondOfDay = secondOfDay;
    return starts.every((start) => start === starts[0]);
  }

  #chooseReference(offset: number): void {
    const { anchors } = this.#settings;
    const index = Math.max(
      0,
      anchors.findLastIndex((reference) => reference.offset <= offset),
    );
    this.#referenceTime = anchors[index]!.wall;
    this.#referenceFrom = index === 0 ? -Infinity : anchors[index]!.offset;
    this.#referenceUntil = anchors[index + 1]?.offset ?? Infinity;
    this.#latestWallTime = Math.max(this.#referenceTime, anchors[index + 1]?.wall ?? Infinity);
    this.#dayKey = -1;
  }

  #chooseDay({ year, month, day }: Stamp, dayKey: number, timeOfDay: Micros): void {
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

  #offsetAt(wall: Micros, offset: number): Micros {
    if (Number.isNaN(wall)) return NaN;
    // DST transitions fall on quarter hours.
    const quarter = Math.floor(wall / QUARTER_HOUR) * QUARTER_HOUR;
    if (quarter !== this.#quarter) {
      const zoneOffset = this.#zone.offsetAt(this.#midnight - DAY);
      if (zoneOffset === this.#zone.offsetAt(this.#midnight + 2 * DAY))
        return this.#cacheZoneOffset(zoneOffset, this.#midnight, DAY);
      this.#quarter = quarter;
      this.#quarterInstants = instantsOf(this.#zone, quarter);
    }
    const [earlier, later] = this.#quarterInstants;
    if (earlier === later) return this.#cacheZoneOffset(quarter - earlier, quarter, QUARTER_HOUR);
    const isSecondPass = this.#settings.setBacks.some(
      (fallBack) => offset >= fallBack.offset && Math.abs(wall - fallBack.wall) < DAY,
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
