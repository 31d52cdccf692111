import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT } from '../../../text/ascii.ts';
import type { Codec } from '../../../text/codec.ts';
import { ByteBuilder, skipBlanks, startsUnindented, type Span } from '../core/line-text.ts';
import type { VerbatimParts, Syntax } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import {
  followingText,
  remainingText,
  textOf,
  type Lines,
  type LinesFieldReader,
  type Structure,
} from '../core/structure.ts';

/** A line with only the punctuation between objects. */
export const PUNCTUATION = /^\s*[[\]{},][\s[\]{},]*$/;

/** The index of the brace that opens an object at this indent, also after `[`, `,` or `},`; else -1. */
export function openingBrace({ bytes, start, end }: Span, indent: number): number {
  let at = skipBlanks(bytes, start, end);
  if (at === end || (at - start !== indent && !(at === start && bytes[at] === OPEN_ARRAY))) return -1;
  if (bytes[at] === CLOSE_OBJECT && at + 1 < end && bytes[at + 1] === COMMA) at++;
  if (bytes[at] === OPEN_ARRAY || bytes[at] === COMMA) at = skipBlanks(bytes, at + 1, end);
  return at < end && bytes[at] === OPEN_OBJECT ? at : -1;
}

/**
 * Copies the object that opens at `brace` into `object`, and returns its number of lines. Its end is found by
 * indentation, not by counting braces, so a malformed object does not affect the next.
 */
export function collectObject(lines: Lines, brace: number, indent: number, object: ByteBuilder): number {
  let count = 1;
  object.end = 0;
  object.add(lines.bytes, brace, lines.end);
  while (lines.next()) {
    const text = skipBlanks(lines.bytes, lines.start, lines.end);
    const isInner = text === lines.end || text - lines.start > indent;
    if (!isInner && (lines.bytes[text] !== CLOSE_OBJECT || openingBrace(lines, indent) >= 0)) break;
    object.addLine(lines);
    count++;
    if (!isInner) break;
  }
  const { bytes } = object;
  let last = object.end - 1;
  while (bytes[last]! <= 32 || bytes[last] === COMMA || bytes[last] === CLOSE_ARRAY) last--;
  if (bytes[last] === CLOSE_OBJECT) object.end = last + 1;
  return count;
}

/** JSON objects that are pretty-printed, or the elements of an array. Each opens on a line of its own. */
export class JsonObjects implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  readonly escapesText = true;
  readonly decodeMarkers = [];

  readonly #indent: number;
  readonly #syntax: Syntax;
  readonly #codec: Codec;
  readonly #object = new ByteBuilder();
  #objectLines = 0;

  constructor(indent: number, syntax: Syntax, codec: Codec) {
    this.#indent = indent;
    this.#syntax = syntax;
    this.#codec = codec;
  }

  readHeader(lines: Lines): boolean {
    const isOpening = this.#collect(lines);
    this.recognised = isOpening && this.#syntax.readHeader(this.#object.bytes, 0, this.#object.end);
    this.timestamped = this.recognised && this.#syntax.timestamped;
    this.level = this.recognised ? this.#syntax.level : NO_LEVEL;
    return isOpening;
  }

  isUnmatched(lines: Lines): boolean {
    return startsUnindented(lines) && !PUNCTUATION.test(textOf(lines, this.#codec)) && !isTraceLine(lines, this.#codec);
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    this.messageIsRecord = false;
    this.readHeader(lines);
    lines.rewind();
    if (!this.recognised) return remainingText(lines, this.#codec);
    const message = this.#syntax.readBody(this.#object.bytes, 0, this.#object.end, fields);
    this.messageIsRecord = this.#syntax.messageIsRecord === true;
    for (let line = 1; line < this.#objectLines; line++) lines.next();
    const rest = followingText(lines, this.#codec, (line) => !PUNCTUATION.test(line));
    // A row shows a message's first line, which would be a lone brace.
    return (this.messageIsRecord ? message.replace(/\n\s*/g, ' ') : message) + rest;
  }

  fieldReader(name: string): LinesFieldReader {
    const read = this.#syntax.fieldReader(name);
    return (lines) => (this.#collect(lines) ? read(this.#object.bytes, 0, this.#object.end) : undefined);
  }

  verbatimParts(field: string): VerbatimParts {
    return field === 'message' ? 'nothing' : this.#syntax.verbatimParts(field);
  }

  #collect(lines: Lines): boolean {
    const brace = openingBrace(lines, this.#indent);
    if (brace >= 0) this.#objectLines = collectObject(lines, brace, this.#indent, this.#object);
    return brace >= 0;
  }
}
