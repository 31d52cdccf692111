import type { FieldValue } from '../../../entry/entry.ts';
import type { LevelCode } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Format, Prefix } from '../../definition/format.ts';
import type { SourceReader } from '../core/source-reader.ts';
import type { DecodeMarker, Lines, Structure } from '../core/structure.ts';
import type { VerbatimParts } from '../core/syntax.ts';
import { PatternEnvelope } from './pattern-envelope.ts';

/** Another cursor's lines, each without its prefix if it has one. */
class LinesAfterPrefix implements Lines {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  offset = 0;
  source!: SourceReader;
  timesOnly = false;

  readonly #envelope: PatternEnvelope;
  #whole!: Lines;

  constructor(envelope: PatternEnvelope) {
    this.#envelope = envelope;
  }

  open(whole: Lines): this {
    this.#whole = whole;
    this.source = whole.source;
    this.timesOnly = whole.timesOnly;
    this.#load();
    return this;
  }

  next(): boolean {
    return this.#whole.next() && this.#load();
  }

  previous(): boolean {
    return this.#whole.previous() && this.#load();
  }

  rewind(): void {
    this.#whole.rewind();
    this.#load();
  }

  #load(): true {
    const whole = this.#whole;
    this.bytes = whole.bytes;
    this.start = this.#envelope.open(whole) ? this.#envelope.textStart : whole.start;
    this.end = whole.end;
    this.offset = whole.offset;
    return true;
  }
}

/** The lines of a process manager that runs in a container: the wrapper is gone, and each still has a prefix. */
export class PrefixedLines implements Structure {
  readonly escapesText: boolean;
  readonly decodeMarkers: readonly DecodeMarker[];

  readonly #inner: Structure;
  readonly #envelope: PatternEnvelope;
  readonly #lines: LinesAfterPrefix;

  constructor(prefix: Prefix, inner: Structure, codec: Codec) {
    this.#inner = inner;
    this.#envelope = new PatternEnvelope(prefix, codec);
    this.#lines = new LinesAfterPrefix(this.#envelope);
    this.escapesText = inner.escapesText;
    this.decodeMarkers = inner.decodeMarkers;
  }

  get recognised(): boolean {
    return this.#inner.recognised;
  }

  get timestamped(): boolean {
    return this.#inner.timestamped;
  }

  get level(): LevelCode {
    return this.#inner.level;
  }

  get format(): Format | undefined {
    return this.#inner.format;
  }

  get messageIsRecord(): boolean {
    return this.#inner.messageIsRecord;
  }

  readHeader(lines: Lines): boolean {
    return this.#inner.readHeader(this.#lines.open(lines));
  }

  isUnmatched(lines: Lines): boolean {
    return this.#inner.isUnmatched(this.#lines.open(lines));
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const message = this.#inner.readBody(this.#lines.open(lines), fields);
    lines.rewind();
    if (this.#envelope.open(lines)) this.#envelope.addFields(fields);
    return message;
  }

  verbatimParts(field: string): VerbatimParts {
    const parts = this.#inner.verbatimParts(field);
    return parts === 'name and value' && this.#envelope.fieldNames.includes(field) ? 'value' : parts;
  }
}
