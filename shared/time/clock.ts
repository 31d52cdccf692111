import { midnightOf } from './calendar.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from './micros.ts';
import { NOMINAL_YEAR, midnightAfter, midnightIn, yearAfter } from './missing-units.ts';
import { NO_OFFSET, NO_YEAR, type Stamp } from './stamp.ts';
import { instantsOf, zoneNamed, type Zone } from './zone.ts';

/** What the log's clock showed at a byte offset. */
export interface Anchor {
  offset: number;
  wall: Micros;
}

/**
 * All that a stamp leaves open, settled for each byte offset. With it a line's time follows from the line and its
 * offset alone, so that blocks can be read in any order and a binary search sees the same times as the index.
 */
export interface ClockSettings {
  /** Null for the machine's zone. */
  zone: string | null;
  /** By offset. A stamp without a year or date takes it from the anchor at or before it. */
  anchors: Anchor[];
  /** Where the clock was set back at the end of summer time: from there on, the repeated hour is the later one. */
  setBacks: Anchor[];
  /** Added to every time, for a host whose clock was wrong. */
  shift?: Micros;
}

const QUARTER_HOUR = 15 * MINUTE;

/** Makes instants of stamps. Lines near each other share a day and an offset from UTC, so both are kept. */
export class Clock {
  readonly #settings: ClockSettings;
  readonly #zone: Zone;
  readonly #shift: Micros;

  #dayKey = -1;
  #midnight = NaN;

  /** The anchor that holds for offsets from `#anchorFrom` up to `#anchorUntil`. */
  #anchorWall = midnightOf(NOMINAL_YEAR, 7, 1);
  #anchorFrom = -Infinity;
  #anchorUntil = Infinity;
  /** The later of its time and the next anchor's. Only a stray stamp seems to lie well after that. */
  #latestWall = Infinity;

  /** The zone's offset for wall times from `#steadyFrom` up to `#steadyUntil`. */
  #zoneOffset = NaN;
  #steadyFrom = NaN;
  #steadyUntil = NaN;

  /** Near a change of offset: the last quarter of an hour met, and the instants at which it began. */
  #quarter = NaN;
  #quarterInstants: [Micros, Micros] = [NaN, NaN];

  constructor(settings: ClockSettings) {
    this.#settings = settings;
    this.#zone = zoneNamed(settings.zone);
    this.#shift = settings.shift ?? 0;
    if (settings.anchors.length > 0) this.#chooseAnchor(0);
  }

  /** NaN for a date that does not exist. */
  timeOf(stamp: Stamp, offset: number): Micros {
    if (stamp.isEpoch) return stamp.epoch + this.#shift;
    if (stamp.year === NO_YEAR && (offset < this.#anchorFrom || offset >= this.#anchorUntil))
      this.#chooseAnchor(offset);
    const timeOfDay = stamp.secondOfDay * SECOND + stamp.micros;
    const dayKey = ((stamp.year + 1) * 16 + stamp.month) * 512 + stamp.day;
    if (dayKey !== this.#dayKey) this.#chooseDay(stamp, dayKey, timeOfDay);
    const wall = this.#midnight + timeOfDay;
    const shifted = wall + this.#shift;
    if (stamp.offset !== NO_OFFSET && stamp.possibleOffsets === null) return shifted - stamp.offset * SECOND;
    const zoneOffset =
      wall >= this.#steadyFrom && wall < this.#steadyUntil ? this.#zoneOffset : this.#offsetAt(wall, offset);
    if (stamp.possibleOffsets === null || stamp.possibleOffsets.includes(zoneOffset / HOUR))
      return shifted - zoneOffset;
    return shifted - stamp.offset * SECOND;
  }

  /** Whether a stamp means the same at every offset in the range. */
  isSteady(from: number, until: number): boolean {
    const { anchors, setBacks } = this.#settings;
    const isInside = ({ offset }: Anchor): boolean => offset > from && offset < until;
    return !anchors.some(isInside) && !setBacks.some(isInside);
  }

  /** Whether the stamp's hour goes by without a change of the clock, which would come on a quarter. */
  isHourEven(stamp: Stamp, offset: number): boolean {
    const { secondOfDay } = stamp;
    const starts = [0, 1, 2, 3].map((quarter) => {
      stamp.secondOfDay = secondOfDay - (secondOfDay % 3600) + 900 * quarter;
      return this.timeOf(stamp, offset) - quarter * QUARTER_HOUR;
    });
    stamp.secondOfDay = secondOfDay;
    return starts.every((start) => start === starts[0]);
  }

  #chooseAnchor(offset: number): void {
    const { anchors } = this.#settings;
    const index = Math.max(
      0,
      anchors.findLastIndex((anchor) => anchor.offset <= offset),
    );
    this.#anchorWall = anchors[index]!.wall;
    this.#anchorFrom = index === 0 ? -Infinity : anchors[index]!.offset;
    this.#anchorUntil = anchors[index + 1]?.offset ?? Infinity;
    this.#latestWall = Math.max(this.#anchorWall, anchors[index + 1]?.wall ?? Infinity);
    this.#dayKey = -1;
  }

  #chooseDay({ year, month, day }: Stamp, dayKey: number, timeOfDay: Micros): void {
    if (day === 0) {
      this.#midnight = midnightAfter(this.#anchorWall, timeOfDay, this.#latestWall);
      this.#dayKey = -1;
      return;
    }
    this.#midnight = midnightIn(
      year === NO_YEAR ? yearAfter(this.#anchorWall, month, day, this.#latestWall) : year,
      month,
      day,
    );
    this.#dayKey = dayKey;
  }

  #offsetAt(wall: Micros, offset: number): Micros {
    if (Number.isNaN(wall)) return NaN;
    // Clocks change on a quarter of an hour.
    const quarter = Math.floor(wall / QUARTER_HOUR) * QUARTER_HOUR;
    if (quarter !== this.#quarter) {
      const zoneOffset = this.#zone.offsetAt(this.#midnight - DAY);
      if (zoneOffset === this.#zone.offsetAt(this.#midnight + 2 * DAY))
        return this.#keep(zoneOffset, this.#midnight, DAY);
      this.#quarter = quarter;
      this.#quarterInstants = instantsOf(this.#zone, quarter);
    }
    const [earlier, later] = this.#quarterInstants;
    if (earlier === later) return this.#keep(quarter - earlier, quarter, QUARTER_HOUR);
    const isSetBack = this.#settings.setBacks.some(
      (setBack) => offset >= setBack.offset && Math.abs(wall - setBack.wall) < DAY,
    );
    return quarter - (isSetBack ? later : earlier);
  }

  #keep(zoneOffset: Micros, from: Micros, length: Micros): Micros {
    this.#zoneOffset = zoneOffset;
    this.#steadyFrom = from;
    this.#steadyUntil = from + length;
    return zoneOffset;
  }
}
