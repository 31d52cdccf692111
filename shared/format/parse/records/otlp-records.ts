import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { OPEN_OBJECT } from '../../../text/ascii.ts';
import type { Codec } from '../../../text/codec.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import { skipBlanks, startsUnindented } from '../core/line-text.ts';
import { followingText, remainingText, type Lines, type LinesFieldReader, type Structure } from '../core/structure.ts';
import type { Syntax, VerbatimParts } from '../core/syntax.ts';
import { JsonCursor } from '../syntax/json-cursor.ts';
import { Key } from '../syntax/pair-cursor.ts';

/** The arrays that lead from a batch to its records, outermost first. */
export const OTLP_ARRAYS = ['resourceLogs', 'scopeLogs', 'logRecords'];
/** How a batch begins. */
export const OTLP_BATCH = /^\{\s*"resourceLogs"\s*:/;

type Fields = Map<string, FieldValue>;
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Adds an `AnyValue` under `name`, or each of its pairs under a dotted name. */
function addAnyValue(name: string, any: unknown, fields: Fields): void {
  const [kind, value] = (isObject(any) && Object.entries(any)[0]) || [];
  if (kind === 'kvlistValue' && isObject(value)) addPairs(`${name}.`, value.values, fields);
  else if (isObject(value)) addField(fields, name, JSON.stringify(value.values ?? []));
  // Protocol Buffers write 64-bit integers as strings.
  else if (kind === 'intValue') addField(fields, name, valueOfText(String(value)));
  else addField(fields, name, (value ?? null) as FieldValue);
}

function addPairs(prefix: string, pairs: unknown, fields: Fields): void {
  for (const pair of Array.isArray(pairs) ? (pairs as unknown[]) : []) {
    if (isObject(pair) && typeof pair.key === 'string') addAnyValue(prefix + pair.key, pair.value, fields);
  }
}

/** The arrays of key-value pairs, and what goes before their keys. */
const PAIR_ARRAYS = new Map([
  ['attributes', ''],
  ['resource.attributes', ''],
  ['scope.attributes', 'scope.'],
  ['body.kvlistValue.values', ''],
]);

/** Replaces each array of pairs by its pairs. One that is malformed stays as text. */
function expandPairs(fields: Fields): void {
  for (const [name, prefix] of PAIR_ARRAYS) {
    const text = fields.get(name);
    if (typeof text !== 'string') continue;
    try {
      addPairs(prefix, JSON.parse(text), fields);
      fields.delete(name);
    } catch {
      continue;
    }
  }
}

/**
 * OTLP JSON batches of one record each, as the engine makes them when it opens a file of batches. The attributes of the
 * record, its resource and its scope are fields. A line with several records has the first one's time and no level.
 */
export class OtlpRecords implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  readonly escapesText = true;
  readonly decodeMarkers = [];

  readonly #syntax: Syntax;
  readonly #codec: Codec;
  readonly #cursor: JsonCursor;
  readonly #arrays: Key[];
  /** Where the first resource, scope and record begin in the line. */
  readonly #starts = [0, 0, 0];
  #recordEnd = 0;
  #isSingle = false;

  /** `syntax` reads one record. */
  constructor(syntax: Syntax, codec: Codec) {
    this.#syntax = syntax;
    this.#codec = codec;
    this.#cursor = new JsonCursor(codec);
    this.#arrays = OTLP_ARRAYS.map((name) => new Key(name, codec));
  }

  readHeader(lines: Lines): boolean {
    const syntax = this.#syntax;
    const hasRecord = this.#findRecord(lines) && syntax.readHeader(lines.bytes, this.#starts[2]!, this.#recordEnd);
    this.timestamped = hasRecord && syntax.timestamped;
    this.level = hasRecord && this.#isSingle ? syntax.level : NO_LEVEL;
    this.recognised = this.#cursor.open(lines.bytes, lines.start, lines.end);
    return this.recognised;
  }

  isUnmatched(lines: Lines): boolean {
    return startsUnindented(lines);
  }

  readBody(lines: Lines, fields: Fields): string {
    this.messageIsRecord = true;
    const { bytes, end } = lines;
    const syntax = this.#syntax;
    const isRecord = this.#findRecord(lines) && this.#isSingle;
    if (!isRecord || !syntax.readHeader(bytes, this.#starts[2]!, this.#recordEnd))
      return remainingText(lines, this.#codec);
    let message = syntax.readBody(bytes, this.#starts[2]!, this.#recordEnd, fields);
    const cursor = this.#cursor;
    for (const depth of [0, 1]) {
      cursor.open(bytes, this.#starts[depth]!, end);
      while (cursor.next()) if (!cursor.isAt(this.#arrays[depth + 1]!)) addField(fields, cursor.name(), cursor.value());
    }
    expandPairs(fields);
    // A structured body may have the message among its pairs.
    const key = syntax.messageIsRecord ? ['message', 'msg'].find((name) => fields.has(name)) : undefined;
    if (key !== undefined) {
      message = String(fields.get(key));
      fields.delete(key);
    }
    this.messageIsRecord = syntax.messageIsRecord === true && key === undefined;
    return message + followingText(lines, this.#codec);
  }

  fieldReader(name: string): LinesFieldReader {
    const read = this.#syntax.fieldReader(name);
    if (PAIR_ARRAYS.has(name)) return () => undefined;
    return (lines) =>
      this.#findRecord(lines) && this.#isSingle ? read(lines.bytes, this.#starts[2]!, this.#recordEnd) : undefined;
  }

  verbatimParts(): VerbatimParts {
    // Arrays are written anew, and a field's name may be made of several keys.
    return 'nothing';
  }

  #findRecord({ bytes, start, end }: Lines): boolean {
    const cursor = this.#cursor;
    let from = start;
    let until = end;
    this.#isSingle = true;
    for (let depth = 0; ; depth++) {
      if (!cursor.open(bytes, from, until)) return false;
      let arrayStart = -1;
      let arrayEnd = -1;
      while (cursor.next()) {
        if (depth === 3 || !cursor.isAt(this.#arrays[depth]!)) continue;
        arrayStart = cursor.valueStart;
        arrayEnd = cursor.valueEnd;
      }
      const after = cursor.restStart();
      if (depth > 0 && bytes[skipBlanks(bytes, after + 1, until)] === OPEN_OBJECT) this.#isSingle = false;
      if (depth === 3) {
        this.#recordEnd = after;
        return true;
      }
      if (arrayStart < 0) return false;
      from = this.#starts[depth] = skipBlanks(bytes, arrayStart + 1, arrayEnd);
      until = arrayEnd;
    }
  }
}
