// Records that keep the date or the zone of their timestamp apart from its time of day.
import type { FieldValue } from '../../../entry/entry.ts';
import { Clock } from '../../../time/clock.ts';
import { SECOND } from '../../../time/micros.ts';
import { NO_OFFSET, NO_YEAR } from '../../../time/timestamp.ts';
import { readZone } from '../../../time/timestamp-parts.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { WALL_CLOCK } from '../../definition/parse-settings.ts';
import { decodeValue } from '../core/field-values.ts';
import { KeyedSyntax, cursorFor } from './keyed-syntax.ts';
import { Key, type PairCursor } from './pair-cursor.ts';
import { ByteBuilder } from '../core/line-text.ts';
import type { SyntaxTools } from '../core/syntax.ts';
import { includesByte } from '../../../text/codec.ts';

const MAX_REGIONS = 1000;
const COLON = 58;

/** How a date ends that a database or a spreadsheet has written as a timestamp. The group is its zone. */
export const AT_MIDNIGHT = /[T ]+(?:0?0:00(?::00(?:[.,]0+)?)?|12:00(?::00)? ?AM) ?(Z|UTC|[+-]\d\d:?\d\d)?$/;

/** Null for a name that is no region of the zone database. */
function clockOfRegion(name: string): Clock | null {
  try {
    return name.includes('/') ? new Clock({ ...WALL_CLOCK, zone: name.replaceAll('\\/', '/') }) : null;
  } catch {
    return null;
  }
}

/** The byte range of a value in its record. It is empty if the record lacks the value. */
class ValueRange {
  start = 0;
  end = 0;
}

/** Reads a timestamp from its parts. The caller sets the ranges of the date and the zone for each record. */
export class SplitTimestamp {
  readonly date = new ValueRange();
  readonly zone = new ValueRange();
  /** Whether the last timestamp took its date from `date`. A record may have a whole timestamp all the same. */
  isJoined = false;

  readonly #tools: SyntaxTools;
  readonly #joined = new ByteBuilder();
  readonly #wallClock = new Clock(WALL_CLOCK);
  readonly #regions = new Map<string, Clock | null>();

  constructor(tools: SyntaxTools) {
    this.#tools = tools;
  }

  /** A `TimestampReader`, given the time's value. */
  readonly read = (bytes: Uint8Array, start: number, end: number): number => {
    const { date, zone } = this;
    const { timestamp, readTimestamp } = this.#tools;
    const joined = this.#joined;
    joined.end = 0;
    const midnight = this.#midnightIn(bytes);
    joined.add(bytes, date.start, date.end - (midnight?.[0].length ?? 0));
    joined.addByte(32);
    joined.add(bytes, start, end);
    this.isJoined = date.end > date.start && readTimestamp(joined.bytes, 0, joined.end) >= 0;
    if (!this.isJoined && readTimestamp(bytes, start, end) < 0) return -1;
    if (
      timestamp.offset === NO_OFFSET &&
      !timestamp.isEpoch &&
      readZone(timestamp, bytes, zone.start, zone.end) !== zone.end
    ) {
      timestamp.possibleOffsets = null;
      timestamp.offset = zone.end > zone.start ? this.#offsetOfRegion(bytes) : NO_OFFSET;
    }
    if (this.isJoined && timestamp.offset === NO_OFFSET && midnight?.[1])
      readZone(timestamp, bytes, date.end - midnight[1].length, date.end);
    return end;
  };

  #midnightIn(bytes: Uint8Array): RegExpExecArray | null {
    const { start, end } = this.date;
    return includesByte(bytes, start, end, COLON)
      ? AT_MIDNIGHT.exec(this.#tools.codec.decode(bytes, start, end))
      : null;
  }

  /** The offset at the timestamp of a zone such as Europe/Berlin. In a repeated hour, the first pass is taken. */
  #offsetOfRegion(bytes: Uint8Array): number {
    const { codec, timestamp } = this.#tools;
    const name = decodeValue(bytes, this.zone.start, this.zone.end, codec);
    if (this.#regions.size > MAX_REGIONS) this.#regions.clear();
    if (!this.#regions.has(name)) this.#regions.set(name, clockOfRegion(name));
    const clock = this.#regions.get(name);
    if (!clock || timestamp.year === NO_YEAR) return NO_OFFSET;
    timestamp.offset = NO_OFFSET;
    const offset = (this.#wallClock.timeOf(timestamp, 0) - clock.timeOf(timestamp, 0)) / SECOND;
    return Number.isNaN(offset) ? NO_OFFSET : offset;
  }
}

/** JSON or logfmt with a key for the date or the zone. */
export class SplitTimestampSyntax extends KeyedSyntax {
  readonly #split: SplitTimestamp;
  readonly #pairs: PairCursor;
  readonly #parts: { key: Key; range: ValueRange }[];
  readonly #dateKey: string | undefined;

  constructor(format: KeyedFormat, tools: SyntaxTools) {
    const split = new SplitTimestamp(tools);
    super(format, { ...tools, readTimestamp: split.read });
    this.#split = split;
    this.#pairs = cursorFor(format, tools.codec);
    this.#dateKey = format.keys.date;
    this.#parts = (['date', 'zone'] as const).flatMap((part) => {
      const name = format.keys[part];
      return name === undefined ? [] : [{ key: new Key(name, tools.codec), range: split[part] }];
    });
  }

  override readHeader(bytes: Uint8Array, start: number, end: number): boolean {
    const pairs = this.#pairs;
    for (const { key, range } of this.#parts) {
      let isFound = false;
      if (pairs.open(bytes, start, end)) while (!isFound && pairs.next()) isFound = pairs.isAt(key);
      range.start = isFound ? pairs.valueStart : 0;
      range.end = isFound ? pairs.valueEnd : 0;
    }
    return super.readHeader(bytes, start, end);
  }

  /** The addon caches a timestamp by the bytes of its time value, but here equal bytes may be different times. */
  override headerProgram(): null {
    return null;
  }

  override readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string {
    const message = super.readBody(bytes, start, end, fields);
    if (this.timestamped && this.#split.isJoined) fields.delete(this.#dateKey!);
    return message;
  }
}
