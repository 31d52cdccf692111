import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { LINE_FEED, withoutReturn, type Codec } from '../../../text/codec.ts';
import { Timestamp } from '../../../time/timestamp.ts';
import type { Format, Payload } from '../../definition/format.ts';
import { SourceLines } from '../core/source-lines.ts';
import { sourceInMemory } from '../core/source-reader.ts';
import type { DecodeMarker, Lines, LinesFieldReader, Structure } from '../core/structure.ts';
import type { VerbatimParts } from '../core/syntax.ts';
import { WrapperTime, copyTimestamp } from './complete-timestamp.ts';
import { SHADOWED, addEnvelopeField } from './envelope.ts';
import { unescapeJson } from '../../../text/escapes.ts';

/** rsyslog's mark for a message in JSON. */
const CEE_COOKIE = /^@cee: ?/;
/** An object that has been encoded twice, as `jq` prints a message without `-r`. */
const OBJECT_IN_STRING = /^"(\{\\".*\})(?:\\n)?",?$/;

/** A payload as its format reads it: a JSON object stands bare, and on one line. */
export function payloadText(value: string): string {
  const text = value.trimStart().replace(CEE_COOKIE, '');
  const quoted = OBJECT_IN_STRING.exec(text)?.[1];
  if (quoted !== undefined) return unescapeJson(quoted);
  return /^\{\r?\n/.test(text) ? text.replace(/\r?\n\s*/g, ' ') : text;
}

/**
 * Records whose message is a record in another format. The outer format decides where entries start. The inner record's
 * time, level, message and fields outrank the outer one's, and a message that is no such record stays as it is.
 */
export class PayloadRecords implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  readonly escapesText: boolean;
  readonly decodeMarkers: DecodeMarker[];

  readonly #outer: Structure;
  readonly #inner: Structure;
  readonly #outerTime = new WrapperTime();
  readonly #innerTimestamp = new Timestamp();
  readonly #timestamp: Timestamp;
  readonly #zone: number | undefined;
  readonly #codec: Codec;
  readonly #readPayload: LinesFieldReader;
  /** The outer record's time and level, which become fields where the inner record's replace them. */
  readonly #replaced: { name: string; role: 'time' | 'level'; read: LinesFieldReader }[];
  readonly #lines = new SourceLines();
  #hasRecord = false;

  constructor(
    format: Format,
    payload: Payload,
    compile: (layer: Format, timestamp: Timestamp) => Structure,
    timestamp: Timestamp,
    codec: Codec,
  ) {
    const outer = compile({ ...format, wrapper: undefined, payload: undefined }, this.#outerTime.timestamp);
    const readerOf = (name: string): LinesFieldReader => outer.fieldReader?.(name) ?? (() => undefined);
    this.#outer = outer;
    this.#inner = compile(payload.format, this.#innerTimestamp);
    this.#timestamp = timestamp;
    this.#zone = payload.zone;
    this.#codec = codec;
    this.#readPayload = readerOf(payload.key);
    this.#replaced = (['time', 'level'] as const).flatMap((role) => {
      const name = format.syntax === 'pattern' ? role : format.keys[role][0];
      return name === undefined ? [] : [{ name, role, read: readerOf(name) }];
    });
    this.escapesText = outer.escapesText || this.#inner.escapesText;
    // The inner format's markers may themselves be escaped, and an escaped escape needs decoding twice.
    const ofInner = this.#inner.escapesText && outer.escapesText ? [{ text: '\\\\' }] : [];
    this.decodeMarkers = [...outer.decodeMarkers, ...ofInner];
  }

  get format(): Format | undefined {
    return this.#outer.format;
  }

  readHeader(lines: Lines): boolean {
    const outer = this.#outer;
    const inner = this.#inner;
    const starts = outer.readHeader(lines);
    this.recognised = outer.recognised;
    this.level = outer.level;
    const hasOuterTime = outer.timestamped;
    this.#hasRecord = this.recognised && this.#opens(this.#payloadAt(lines));
    const hasOwnTime = this.#hasRecord && inner.timestamped;
    if (this.#hasRecord && inner.level !== NO_LEVEL) this.level = inner.level;
    if (hasOwnTime) copyTimestamp(this.#innerTimestamp, this.#timestamp);
    if (hasOuterTime) this.#outerTime.applyTo(this.#timestamp, hasOwnTime, this.#zone);
    this.timestamped = hasOwnTime || hasOuterTime;
    return starts;
  }

  isUnmatched(lines: Lines): boolean {
    return this.#outer.isUnmatched(lines);
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const inner = this.#inner;
    const outerFields = this.#hasRecord ? new Map<string, FieldValue>() : fields;
    const outerMessage = this.#outer.readBody(lines, outerFields);
    this.messageIsRecord = this.#outer.messageIsRecord;
    if (!this.#hasRecord) return outerMessage;

    // Unlike the payload alone, the outer message has the entry's continuation lines.
    this.#opens(outerMessage);
    const isReplaced = { time: inner.timestamped, level: inner.level !== NO_LEVEL };
    const message = inner.readBody(this.#lines, fields);
    this.messageIsRecord = inner.messageIsRecord;
    for (const [name, value] of outerFields) addEnvelopeField(fields, name, value);
    for (const { name, role, read } of this.#replaced) {
      lines.rewind();
      const value = isReplaced[role] ? read(lines) : undefined;
      if (value !== undefined) addEnvelopeField(fields, name === role ? SHADOWED + name : name, value);
    }
    return message;
  }

  fieldReader(name: string): LinesFieldReader {
    const readInner = this.#inner.fieldReader?.(name);
    const readOuter = this.#outer.fieldReader?.(name);
    const fields = new Map<string, FieldValue>();
    return (lines) => {
      if (this.#opens(this.#payloadAt(lines))) {
        const own = readInner?.(this.#lines);
        if (own !== undefined) return own;
        this.#lines.rewind();
        fields.clear();
        this.#inner.readBody(this.#lines, fields);
        if (fields.has(name)) return fields.get(name);
      }
      lines.rewind();
      return readOuter?.(lines);
    };
  }

  verbatimParts(field: string): VerbatimParts {
    const parts = [this.#outer.verbatimParts(field), this.#inner.verbatimParts(field)];
    if (parts.includes('nothing') || field.startsWith(SHADOWED) || this.#inner.decodeMarkers.length > 0)
      return 'nothing';
    return parts.every((part) => part === 'name and value') ? 'name and value' : 'escapable value';
  }

  decodedText(lines: Lines): string {
    const payload = this.#payloadAt(lines) ?? '';
    const inner = (this.#opens(payload) ? this.#inner.decodedText?.(this.#lines) : undefined) ?? payload;
    lines.rewind();
    const outer = this.#outer.decodedText?.(lines);
    return outer === undefined ? inner : `${inner}\n${outer}`;
  }

  #payloadAt(lines: Lines): string | null {
    lines.rewind();
    const value = this.#readPayload(lines);
    return typeof value === 'string' ? value : null;
  }

  /** Reads the header of a payload, and leaves `#lines` on its first line. False if it is no record. */
  #opens(payload: string | null): boolean {
    if (payload === null) return false;
    const bytes = this.#codec.encode(payloadText(payload));
    const lineBreak = bytes.indexOf(LINE_FEED);
    const lines = this.#lines;
    lines.setBuffer(sourceInMemory(bytes, 0), bytes, 0, bytes.length, 0, true);
    this.#inner.readHeader(lines.open(0, lineBreak < 0 ? bytes.length : withoutReturn(bytes, 0, lineBreak), Infinity));
    lines.rewind();
    return this.#inner.recognised || this.#inner.timestamped;
  }
}
