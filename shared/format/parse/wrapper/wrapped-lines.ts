import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import { ISO_LAYOUT, parseLayout } from '../../../time/layout.ts';
import { NO_YEAR, type Timestamp } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import type { Format, Wrapper } from '../../definition/format.ts';
import { isBlank, startsUnindented } from '../core/line-text.ts';
import { hasOwnTime } from '../../definition/parse-settings.ts';
import type { SourceLines } from '../core/source-lines.ts';
import { remainingText, textOf, type DecodeMarker, type LinesFieldReader, type Structure } from '../core/structure.ts';
import type { VerbatimParts } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import { WrapperTime } from './complete-timestamp.ts';
import { NO_ORIGIN, originOf, type Envelope } from './envelope.ts';
import { InnerLines, envelopeFor } from './inner-lines.ts';

interface Inner {
  structure: Structure;
  timed: boolean;
  isKeyed: boolean;
}

/** Reads the timestamp of the envelope that is open on `bytes` into `timestamp`. False if it has none. */
export function compileEnvelopeTime(
  { prefix, timestamped }: Wrapper,
  envelope: Envelope,
  timestamp: Timestamp,
  codec: Codec,
): (bytes: Uint8Array) => boolean {
  const readTimestamp = compileTimestampReader([parseLayout(prefix?.layout ?? ISO_LAYOUT)], timestamp, codec);
  return (bytes) => timestamped && readTimestamp(bytes, envelope.timeStart, envelope.timeEnd) >= 0;
}

/** Parses a container runtime's lines as the program inside wrote them. It must be given a `SourceLines` cursor. */
export class WrappedLines implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  readonly escapesText: boolean;
  readonly decodeMarkers: DecodeMarker[];

  readonly #wrapper: Wrapper;
  readonly #timestamp: Timestamp;
  readonly #codec: Codec;
  readonly #envelope: Envelope;
  readonly #lines: InnerLines;
  readonly #wrapperTime = new WrapperTime();
  readonly #readTime: (bytes: Uint8Array) => boolean;
  readonly #main: Inner;
  readonly #byOrigin = new Map<number, Inner>();
  readonly #structures: Structure[];
  /** The inner format that read the line last given to `readHeader`; null if that was a later piece of a split line. */
  #inner: Inner | null = null;
  /**
   * Caches the line last opened, which is usually the line above the next one. The source's size is part of the key,
   * since the line may have been only half written.
   */
  readonly #last = { sourceId: NaN, sourceSize: 0, offset: -1, origin: NO_ORIGIN, isPartial: false };

  constructor(
    format: Format,
    wrapper: Wrapper,
    compile: (inner: Format) => Structure,
    timestamp: Timestamp,
    codec: Codec,
  ) {
    const innerFor = (inner: Format): Inner => ({
      structure: compile(inner),
      timed: hasOwnTime(inner),
      isKeyed: inner.syntax !== 'pattern',
    });
    this.#wrapper = wrapper;
    this.#timestamp = timestamp;
    this.#codec = codec;
    this.#envelope = envelopeFor(wrapper, codec);
    this.#lines = new InnerLines(this.#envelope);
    this.#readTime = compileEnvelopeTime(wrapper, this.#envelope, this.#wrapperTime.timestamp, codec);
    this.#main = innerFor(format);
    for (const { name, format: own } of wrapper.others ?? []) {
      const bytes = codec.encode(name);
      this.#byOrigin.set(originOf(bytes, 0, bytes.length), innerFor(own));
    }
    this.#structures = [this.#main, ...this.#byOrigin.values()].map(({ structure }) => structure);
    const layers = [this.#envelope, ...this.#structures];
    this.escapesText = layers.some((layer) => layer.escapesText);
    this.decodeMarkers = layers.flatMap((layer) => layer.decodeMarkers);
  }

  get format(): Format | undefined {
    return this.#inner?.structure.format;
  }

  get innerLine(): InnerLines {
    return this.#lines;
  }

  readHeader(outer: SourceLines): boolean {
    this.recognised = this.timestamped = false;
    this.level = NO_LEVEL;
    this.#inner = null;
    const hasAbove = this.#opensAbove(outer);
    const { origin: originAbove, isPartial: isSplitAbove } = this.#last;
    outer.rewind();
    const origin = this.#open(outer);
    if (hasAbove && isSplitAbove && origin === originAbove) return false;
    if (hasAbove && origin !== originAbove && this.#lines.resumesSplitLine(outer, origin)) return false;

    const hasWrapperTime = origin !== NO_ORIGIN && this.#readTime(outer.bytes);
    const lines = this.#lines.open(outer, origin, false);
    const isFirstOfOrigin = (!hasAbove || origin !== originAbove) && !isBlank(lines);
    const starts = this.#readInnerHeader(lines);
    const { structure, timed } = this.#inner!;
    this.recognised = structure.recognised;
    this.level = structure.level;
    this.#resolveTimestamp(structure.timestamped, hasWrapperTime);
    const { kind, timestamped } = this.#wrapper;
    // Some tools put their prefix only before the first line of a record.
    if (kind === 'prefix' && origin === NO_ORIGIN)
      return timed ? structure.timestamped || this.level !== NO_LEVEL : starts && !this.#continuesTrace(lines);
    return isFirstOfOrigin || (starts && (timed || !timestamped || !this.#continuesTrace(lines)));
  }

  isUnmatched(): boolean {
    if (this.#inner === null) return false;
    this.#lines.rewind();
    return this.#inner.structure.isUnmatched(this.#lines);
  }

  readBody(outer: SourceLines, fields: Map<string, FieldValue>): string {
    const { structure } = this.#inner ?? this.#main;
    const message = structure.readBody(this.#innerAt(outer), fields);
    this.messageIsRecord = structure.messageIsRecord;
    outer.rewind();
    if (this.#envelope.open(outer)) this.#envelope.addFields(fields);
    return message;
  }

  fieldReader(name: string): LinesFieldReader {
    const read = this.#byOrigin.size === 0 ? this.#main.structure.fieldReader?.(name) : undefined;
    return (outer) => read?.(this.#innerAt(outer as SourceLines));
  }

  verbatimParts(field: string): VerbatimParts {
    const parts = this.#structures.map((structure) => structure.verbatimParts(field));
    if (parts.includes('nothing')) return 'nothing';
    return parts.includes('value') || this.#envelope.fieldNames.includes(field) ? 'value' : 'name and value';
  }

  decodedText(outer: SourceLines): string {
    const lines = this.#innerAt(outer);
    return this.#main.structure.decodedText?.(lines) ?? remainingText(lines, this.#codec);
  }

  #innerAt(outer: SourceLines): InnerLines {
    return this.#lines.open(outer, this.#lines.originAt(outer), true);
  }

  #open(outer: SourceLines): number {
    const last = this.#last;
    last.origin = this.#lines.originAt(outer);
    last.isPartial = last.origin !== NO_ORIGIN && this.#envelope.isPartial;
    last.offset = outer.offset;
    last.sourceId = outer.source.id;
    last.sourceSize = outer.source.size;
    return last.origin;
  }

  /** Loads the line above into `#last`. False if there is none. */
  #opensAbove(outer: SourceLines): boolean {
    if (!outer.previous()) return false;
    const { sourceId, sourceSize, offset } = this.#last;
    if (outer.offset !== offset || outer.source.id !== sourceId || outer.source.size !== sourceSize) this.#open(outer);
    return true;
  }

  /**
   * A service whose sampled lines had no timestamps may still write some in the busiest service's format, so try that
   * first.
   */
  #readInnerHeader(lines: InnerLines): boolean {
    const own = this.#byOrigin.get(lines.origin);
    const first = (this.#inner = own?.timed ? own : this.#main);
    const starts = first.structure.readHeader(lines);
    if (own === undefined || own === first || first.structure.timestamped) return starts;
    this.#inner = own;
    lines.rewind();
    return own.structure.readHeader(lines);
  }

  #resolveTimestamp(hasOwn: boolean, hasWrapperTime: boolean): void {
    const timestamp = this.#timestamp;
    if (hasWrapperTime) this.#wrapperTime.applyTo(timestamp, hasOwn, this.#wrapper.zone);
    // If the wrapper normally supplies the year, the clock has no date references, so a timestamp without a year is
    // unusable.
    this.timestamped =
      hasWrapperTime || (hasOwn && (!this.#wrapper.timestamped || timestamp.isEpoch || timestamp.year !== NO_YEAR));
  }

  /** In a program's output without timestamps, each unindented line is an entry, except the lines of a stack trace. */
  #continuesTrace(lines: InnerLines): boolean {
    // A record with a level may quote a line of a stack trace.
    if (this.#inner!.isKeyed && this.level !== NO_LEVEL) return false;
    lines.rewind();
    if (!isTraceLine(lines, this.#codec)) return false;
    // A bare `Error:` ends or begins a stack trace, and seldom continues an unindented line above.
    if (!textOf(lines, this.#codec).startsWith('Error')) return true;
    return lines.previous() && !startsUnindented(lines) && !isBlank(lines);
  }
}
