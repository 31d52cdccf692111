import type { FieldValue } from '../../../entry/entry.ts';
import { CARRIAGE_RETURN, LINE_FEED, type Codec } from '../../../text/codec.ts';
import { unescapeJson } from '../../../text/escapes.ts';
import { addField } from '../core/field-values.ts';
import { JsonCursor } from '../syntax/json-cursor.ts';
import { BACKSLASH, Key } from '../syntax/pair-cursor.ts';
import type { ByteBuilder, Span } from '../core/line-text.ts';
import type { DecodeMarker } from '../core/structure.ts';
import { originOf, type Envelope } from './envelope.ts';
import { DOCKER_MARKERS, endsLine } from './split-markers.ts';

/** For the letter after a backslash, the byte it stands for; 0 for none. */
const ESCAPED = new Uint8Array(256);
for (const letter of 'nrtbf"\\/') ESCAPED[letter.charCodeAt(0)] = unescapeJson(`\\${letter}`).charCodeAt(0);

/**
 * Docker's json-file driver: `{"log":"text\n","stream":"stdout","time":"…"}`. Text without `\n` continues in the next
 * line.
 */
export class DockerEnvelope implements Envelope {
  isPartial = false;
  origin = 0;
  timeStart = 0;
  timeEnd = 0;
  readonly fieldNames = [];
  readonly escapesText = true;
  readonly decodeMarkers: DecodeMarker[];

  readonly #isRejoined: boolean;
  readonly #codec: Codec;
  readonly #cursor: JsonCursor;
  readonly #log: Key;
  readonly #stream: Key;
  readonly #time: Key;
  #bytes: Uint8Array = new Uint8Array(0);
  #start = 0;
  #end = 0;
  #textStart = 0;
  #textEnd = 0;

  constructor(isRejoined: boolean, codec: Codec) {
    this.decodeMarkers = isRejoined ? [] : DOCKER_MARKERS;
    this.#isRejoined = isRejoined;
    this.#codec = codec;
    this.#cursor = new JsonCursor(codec);
    this.#log = new Key('log', codec);
    this.#stream = new Key('stream', codec);
    this.#time = new Key('time', codec);
  }

  open({ bytes, start, end }: Span): boolean {
    const cursor = this.#cursor;
    let hasStream = false;
    this.#bytes = bytes;
    this.#start = start;
    this.#end = end;
    this.#textStart = -1;
    this.timeStart = this.timeEnd = this.origin = 0;
    if (!cursor.open(bytes, start, end)) return false;
    while (cursor.next()) {
      const { valueStart, valueEnd } = cursor;
      if (cursor.isAt(this.#log) && this.#textStart < 0) {
        this.#textStart = valueStart;
        this.#textEnd = valueEnd;
      } else if (cursor.isAt(this.#stream) && !hasStream) {
        hasStream = true;
        this.origin = originOf(bytes, valueStart, valueEnd);
      } else if (cursor.isAt(this.#time) && this.timeEnd === 0) {
        this.timeStart = valueStart;
        this.timeEnd = valueEnd;
      }
    }
    this.isPartial = !this.#isRejoined && hasStream && this.#textStart >= 0 && !endsLine(bytes, this.#textEnd);
    return this.#textStart >= 0;
  }

  addText(into: ByteBuilder): void {
    const bytes = this.#bytes;
    const end = this.#textEnd;
    // No escape is shorter than what it stands for.
    into.reserve(end - this.#textStart);
    const text = into.bytes;
    let to = into.end;
    for (let at = this.#textStart; at < end; at++) {
      const byte = bytes[at]!;
      if (byte !== BACKSLASH || at + 1 === end) {
        text[to++] = byte;
      } else if (ESCAPED[bytes[at + 1]!] !== 0) {
        text[to++] = ESCAPED[bytes[++at]!]!;
      } else {
        // A character beyond U+FFFF takes two escapes.
        const written =
          /^(?:\\ud[89ab][\da-f]{2})?\\u[\da-f]{4}/i.exec(this.#codec.decode(bytes, at, Math.min(end, at + 12)))?.[0] ??
          '\\';
        const encoded = this.#codec.encode(unescapeJson(written));
        text.set(encoded, to);
        to += encoded.length;
        at += written.length - 1;
      }
    }
    if (to > into.end && text[to - 1] === LINE_FEED) to -= to > 1 && text[to - 2] === CARRIAGE_RETURN ? 2 : 1;
    into.end = to;
  }

  addFields(fields: Map<string, FieldValue>): void {
    const cursor = this.#cursor;
    cursor.open(this.#bytes, this.#start, this.#end);
    while (cursor.next()) {
      if (!cursor.isAt(this.#log) && !cursor.isAt(this.#time)) addField(fields, cursor.name(), cursor.value());
    }
  }
}
