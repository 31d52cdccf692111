import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { Clock } from '../../../time/clock.ts';
import { SECOND } from '../../../time/micros.ts';
import { NO_OFFSET, type Timestamp } from '../../../time/timestamp.ts';
import type { Format } from '../../definition/format.ts';
import { WALL_CLOCK, hasOwnTime, lineFormatsOf } from '../../definition/parse-settings.ts';
import type { DecodeMarker } from '../core/structure.ts';
import type { FieldProgram, LineFieldReader, Syntax, VerbatimParts } from '../core/syntax.ts';

/** How much of a line's header a format finds, from least to most. */
const [NOTHING, NO_TIME, TIME, TIME_AND_LEVEL] = [0, 1, 2, 3];
const LEAST_VERBATIM_FIRST: VerbatimParts[] = ['nothing', 'escapable value', 'value', 'name and value'];

interface Candidate {
  format: Format;
  syntax: Syntax;
  /** Whether it takes a line in which it finds no time: always, only if the line has a level, or never. */
  withoutTime: 'always' | 'with level' | 'never';
  /** Set for a format with a fixed zone. */
  clock: Clock | null;
}

/** An alternate must not take a JSON payload or a `key=value` line that continues another format's entry. */
function ruleWithoutTime(format: Format, isMain: boolean): Candidate['withoutTime'] {
  if (isMain) return 'always';
  if (format.syntax === 'pattern') return hasOwnTime(format) ? 'never' : 'always';
  return format.level?.otherwise ? 'never' : 'with level';
}

function rankOf({ syntax, withoutTime }: Candidate): number {
  if (syntax.timestamped) return syntax.level === NO_LEVEL ? TIME : TIME_AND_LEVEL;
  return withoutTime === 'always' || (withoutTime === 'with level' && syntax.level !== NO_LEVEL) ? NO_TIME : NOTHING;
}

/**
 * Parses the lines of a format that has alternates. A line goes to the first format that finds both its time and its
 * level; failing that, to the first that finds its time; failing that, to the first that accepts it.
 */
export class MixedSyntax implements Syntax {
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly escapesText: boolean;
  readonly decodeMarkers: readonly DecodeMarker[];

  readonly #candidates: Candidate[];
  readonly #timestamp: Timestamp;
  readonly #wallClock = new Clock(WALL_CLOCK);
  /** The index of the format that took the line last given to `readHeader`. */
  #chosen = 0;

  /** The syntaxes that `compile` makes must all fill `timestamp`. */
  constructor(mixed: Format, timestamp: Timestamp, compile: (format: Format) => Syntax) {
    this.#timestamp = timestamp;
    this.#candidates = lineFormatsOf(mixed).map((format, index) => ({
      format,
      syntax: compile(format),
      withoutTime: ruleWithoutTime(format, index === 0),
      clock: format.time?.zone === undefined ? null : new Clock({ ...WALL_CLOCK, zone: format.time.zone }),
    }));
    this.escapesText = this.#candidates.some(({ syntax }) => syntax.escapesText);
    this.decodeMarkers = this.#candidates.flatMap(({ syntax }) => syntax.decodeMarkers ?? []);
  }

  get format(): Format {
    return this.#candidates[this.#chosen]!.format;
  }

  get messageIsRecord(): boolean {
    return this.#syntax.messageIsRecord === true;
  }

  readHeader(bytes: Uint8Array, start: number, end: number): boolean {
    const candidates = this.#candidates;
    let bestRank = NOTHING;
    this.#chosen = 0;
    for (let i = 0; i < candidates.length && bestRank < TIME_AND_LEVEL; i++) {
      const rank = candidates[i]!.syntax.readHeader(bytes, start, end) ? rankOf(candidates[i]!) : NOTHING;
      if (rank <= bestRank) continue;
      bestRank = rank;
      this.#chosen = i;
    }
    if (bestRank === NOTHING) return false;
    const { syntax, clock } = candidates[this.#chosen]!;
    // The formats that were tried after it may have overwritten the timestamp.
    if (bestRank === TIME && this.#chosen < candidates.length - 1) syntax.readHeader(bytes, start, end);
    this.timestamped = syntax.timestamped;
    this.level = syntax.level;
    if (clock !== null && this.timestamped) this.#applyZone(clock);
    return true;
  }

  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string {
    return this.#syntax.readBody(bytes, start, end, fields);
  }

  findMessage(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean {
    return this.readHeader(bytes, start, end) && this.#syntax.findMessage?.(bytes, start, end, span) === true;
  }

  fieldReader(name: string): LineFieldReader {
    const readers = this.#candidates.map(({ syntax }) => syntax.fieldReader(name));
    return (bytes, start, end) =>
      this.readHeader(bytes, start, end) ? readers[this.#chosen]!(bytes, start, end) : undefined;
  }

  verbatimParts(field: string): VerbatimParts {
    const parts = this.#candidates.map(({ syntax }) => syntax.verbatimParts(field));
    return LEAST_VERBATIM_FIRST.find((part) => parts.includes(part))!;
  }

  decodedText(bytes: Uint8Array, start: number, end: number): string | null {
    if (this.decodeMarkers.length === 0 || !this.readHeader(bytes, start, end)) return null;
    return this.#syntax.decodedText?.(bytes, start, end) ?? null;
  }

  surelyRecognises(bytes: Uint8Array, start: number, end: number): boolean {
    return this.#candidates[0]!.syntax.surelyRecognises?.(bytes, start, end) === true;
  }

  /** A key of a JSON object has the same value in every dialect, whereas two patterns may split a line differently. */
  fieldProgram(name: string): FieldProgram | null {
    const { format, syntax } = this.#candidates[0]!;
    return format.syntax === 'json' ? (syntax.fieldProgram?.(name) ?? null) : null;
  }

  get #syntax(): Syntax {
    return this.#candidates[this.#chosen]!.syntax;
  }

  /** The source's clock serves all its formats, so a zone that only one of them has goes into the timestamp. */
  #applyZone(clock: Clock): void {
    const timestamp = this.#timestamp;
    if (timestamp.isEpoch || timestamp.offset !== NO_OFFSET) return;
    const offset = (this.#wallClock.timeOf(timestamp, 0) - clock.timeOf(timestamp, 0)) / SECOND;
    if (!Number.isNaN(offset)) timestamp.offset = offset;
  }
}
