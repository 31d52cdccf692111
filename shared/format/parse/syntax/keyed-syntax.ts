import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, codeOfLevel, type LevelCode } from '../../../entry/level.ts';
import { includesByte, type Codec } from '../../../text/codec.ts';
import { addField, isVerbatim, plainInteger } from '../core/field-values.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { compileLevelRule, levelKeysOf, levelOfPriority, type LevelReader } from '../core/level-rule.ts';
import { skipBlanks } from '../core/line-text.ts';
import { writeMemberProgram, type HeaderProgram } from '../matcher/header-program.ts';
import type { FieldProgram, FieldSpan, LineFieldReader, VerbatimParts, Syntax, SyntaxTools } from '../core/syntax.ts';
import type { DecodeMarker } from '../core/structure.ts';
import { CefCursor } from './cef-cursor.ts';
import { JOURNAL_MARKS, JOURNAL_MESSAGE, textOfByteArray } from './journal-bytes.ts';
import { JsonCursor, jsonValue } from './json-cursor.ts';
import { LogfmtCursor, logfmtValue } from './logfmt-cursor.ts';
import { LtsvCursor } from './ltsv-cursor.ts';
import { BACKSLASH, Key, QUOTE, type PairCursor } from './pair-cursor.ts';

export function cursorFor(
  { syntax, unwrapsArrays }: Pick<KeyedFormat, 'syntax' | 'unwrapsArrays'>,
  codec: Codec,
): PairCursor {
  if (syntax === 'json') return new JsonCursor(codec, unwrapsArrays);
  if (syntax === 'ltsv') return new LtsvCursor(codec);
  return syntax === 'cef' ? new CefCursor(codec) : new LogfmtCursor(codec);
}

/** The index of the cursor's key among the first `limit` keys, else `limit`. */
function rankAmong(keys: Key[], limit: number, cursor: PairCursor): number {
  const hash = cursor.hash;
  for (let rank = 0; rank < limit; rank++) {
    const key = keys[rank]!;
    if ((hash === key.hash || hash < 0) && cursor.isAt(key)) return rank;
  }
  return limit;
}

/** Protocol Buffers (and so Google Cloud) and Log4j's JSON layout give a time as two numbers. */
const NANOSECOND_KEYS = new Map([
  ['timestamp.seconds', 'timestamp.nanos'],
  ['timestampSeconds', 'timestampNanos'],
  ['instant.epochSecond', 'instant.nanoOfSecond'],
]);

/** A doubled brace, or a name with its capturing mark, alignment and format. */
const HOLE = /\{\{|\}\}|\{[@$]?([\w.]+)(?:,-?\d+)?(?::[^{}]*)?\}/g;

/** Fills a message template (messagetemplates.org). A hole whose key is missing, or holds an object, stays. */
function fillTemplate(
  template: string,
  fields: ReadonlyMap<string, FieldValue>,
  renamed: ReadonlyMap<string, string>,
): string {
  return template.replace(HOLE, (hole: string, key: string | undefined) => {
    if (key === undefined) return hole[0]!;
    const field = fields.has(key) ? key : [...renamed].find(([, from]) => from === key)?.[0];
    return field !== undefined && fields.has(field) ? String(fields.get(field)) : hole;
  });
}

export class KeyedSyntax implements Syntax {
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  isCacheable = false;
  readonly escapesText = true;
  readonly decodeMarkers: readonly DecodeMarker[];

  readonly #tools: SyntaxTools;
  readonly #cursor: PairCursor;
  readonly #isJson: boolean;
  /** Null unless the addon finds the same values as the cursor. */
  readonly #programSyntax: 'json' | 'logfmt' | null;
  readonly #isLogfmt: boolean;
  readonly #timeKeys: Key[];
  /** For each time key, what reads the fraction that goes with it. */
  readonly #nanosecondReaders: (LineFieldReader | null)[];
  readonly #levelKeys: Key[];
  /** The level key that also stays a field. */
  readonly #levelField: string | undefined;
  readonly #messageKeys: Key[];
  readonly #journalKey: Key | null;
  readonly #readLevel: LevelReader;
  readonly #usualLevel: LevelCode;
  readonly #renamed: Map<string, string>;
  readonly #template: string | undefined;
  /** Where the values lie that the last `readHeader` took its time and level from. */
  #timeStart = -1;
  #levelStart = -1;

  constructor(format: KeyedFormat, tools: SyntaxTools) {
    const keys = (names: string[]): Key[] => names.map((name) => new Key(name, tools.codec));
    this.#tools = tools;
    this.#cursor = cursorFor(format, tools.codec);
    this.#isJson = format.syntax === 'json';
    this.#programSyntax = this.#isJson && !format.unwrapsArrays ? 'json' : format.syntax === 'logfmt' ? 'logfmt' : null;
    this.#isLogfmt = format.syntax === 'logfmt';
    this.#timeKeys = keys(format.keys.time);
    this.#nanosecondReaders = format.keys.time.map((name) =>
      NANOSECOND_KEYS.has(name) ? this.#keyReader(NANOSECOND_KEYS.get(name)!) : null,
    );
    this.#levelKeys = keys(levelKeysOf(format));
    this.#levelField = format.level?.from;
    this.#messageKeys = keys(format.keys.message);
    this.#readLevel = compileLevelRule(format.level ?? {}, tools.codec);
    this.#usualLevel = format.level?.otherwise ? codeOfLevel(format.level.otherwise) : NO_LEVEL;
    this.#renamed = new Map(Object.entries(format.rename ?? {}));
    this.#template = format.template;
    this.#journalKey = this.#isJson && format.keys.message[0] === JOURNAL_MESSAGE ? this.#messageKeys[0]! : null;
    this.decodeMarkers = this.#journalKey ? JOURNAL_MARKS : [];
  }

  surelyRecognises(bytes: Uint8Array, start: number, end: number): boolean {
    return this.#isJson && this.#cursor.open(bytes, start, end);
  }

  readHeader(bytes: Uint8Array, start: number, end: number): boolean {
    const cursor = this.#cursor;
    if (!cursor.open(bytes, start, end)) return false;
    let timeRank = this.#timeKeys.length;
    let levelRank = this.#levelKeys.length;
    let timeEnd = -1;
    let isTimestampInvalid = false;
    let isAnyInvalid = false;
    this.#timeStart = this.#levelStart = -1;
    this.level = this.#usualLevel;
    while ((timeRank > 0 || levelRank > 0) && cursor.next()) {
      const { valueStart, valueEnd } = cursor;
      const asTime = rankAmong(this.#timeKeys, timeRank, cursor);
      if (asTime < timeRank) {
        isTimestampInvalid = this.#tools.readTimestamp(bytes, valueStart, valueEnd) < 0;
        isAnyInvalid ||= isTimestampInvalid;
        if (isTimestampInvalid) continue;
        timeRank = asTime;
        this.#timeStart = valueStart;
        timeEnd = valueEnd;
        continue;
      }
      const asLevel = rankAmong(this.#levelKeys, levelRank, cursor);
      const level = asLevel < levelRank ? this.#readLevel(bytes, valueStart, valueEnd) : NO_LEVEL;
      isAnyInvalid ||= level === NO_LEVEL && asLevel === 0 && levelRank > 0;
      if (level === NO_LEVEL) continue;
      levelRank = asLevel;
      this.#levelStart = valueStart;
      this.level = level;
    }
    this.timestamped = this.#timeStart >= 0;
    this.isCacheable = timeRank === 0 && levelRank === 0 && !isAnyInvalid;
    if (this.timestamped && isTimestampInvalid) this.#tools.readTimestamp(bytes, this.#timeStart, timeEnd);
    const readNanoseconds = this.timestamped ? this.#nanosecondReaders[timeRank] : null;
    if (readNanoseconds) this.#addNanoseconds(Number(readNanoseconds(bytes, start, end)));
    if (this.level === NO_LEVEL && this.#isLogfmt) this.level = levelOfPriority(bytes, start, end);
    // A bare `a=b` may well be part of the entry above. Any other record is an entry whatever it holds.
    return !this.#isLogfmt || this.timestamped || this.level !== NO_LEVEL || this.#timeKeys.length === 0;
  }

  headerProgram(): HeaderProgram | null {
    const [time] = this.#timeKeys;
    const [level] = this.#levelKeys;
    // A key that serves as both is read as the time.
    const isShared = this.#timeKeys.some(({ name }) => name === level?.name);
    if (!this.#programSyntax || !(time ?? level) || this.#nanosecondReaders[0] || isShared) return null;
    return writeMemberProgram(this.#programSyntax, { time: time?.bytes, value: level?.bytes }, this.#tools.layouts);
  }

  fieldProgram(name: string): FieldProgram | null {
    const { codec, layouts } = this.#tools;
    // Only its timestamp shows that a line of pairs starts an entry.
    const time = this.#isLogfmt ? this.#timeKeys[0] : undefined;
    if (!this.#programSyntax || (time && !this.headerProgram())) return null;
    const program = writeMemberProgram(this.#programSyntax, { time: time?.bytes, value: codec.encode(name) }, layouts);
    const valueAt: FieldProgram['valueAt'] = (bytes, start, end) => {
      const isQuoted = bytes[start - 1] === QUOTE;
      return (this.#isJson ? jsonValue : logfmtValue)(bytes, start, end, isQuoted, codec);
    };
    return program && { program, valueAt };
  }

  #addNanoseconds(nanoseconds: number): void {
    const { timestamp } = this.#tools;
    if (timestamp.isEpoch && nanoseconds > 0 && nanoseconds < 1e9) timestamp.epoch += Math.floor(nanoseconds / 1000);
  }

  decodedText(bytes: Uint8Array, start: number, end: number): string | null {
    if (!this.#journalKey || !this.#moveTo(this.#journalKey, bytes, start, end)) return null;
    return this.#journalText(bytes);
  }

  /** Of the cursor's value. A string such as "[404]" has the same text as an array, and only its quote tells. */
  #journalText(bytes: Uint8Array): string | null {
    const cursor = this.#cursor;
    const isString = bytes[cursor.valueStart - 1] === QUOTE;
    return isString ? null : textOfByteArray(String(cursor.value()), this.#tools.codec);
  }

  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string {
    const cursor = this.#cursor;
    let messageRank = this.#messageKeys.length;
    let decoded: string | null = null;
    cursor.open(bytes, start, end);
    while (cursor.next()) {
      if (cursor.valueStart === this.#timeStart) continue;
      if (cursor.valueStart === this.#levelStart && cursor.name() !== this.#levelField) continue;
      const rank = rankAmong(this.#messageKeys, messageRank, cursor);
      if (rank < messageRank)
        decoded = this.#isJson && this.#messageKeys[rank]!.name === JOURNAL_MESSAGE ? this.#journalText(bytes) : null;
      messageRank = rank;
      addField(fields, cursor.name(), cursor.value());
    }
    for (const [field, key] of this.#renamed) {
      if (!fields.has(key) || fields.has(field)) continue;
      fields.set(field, fields.get(key)!);
      fields.delete(key);
    }
    const messageName = this.#messageKeys[messageRank]?.name;
    const template = this.#template === undefined ? undefined : fields.get(this.#template);
    this.messageIsRecord = messageName === undefined && typeof template !== 'string';
    if (messageName === undefined && typeof template === 'string') return fillTemplate(template, fields, this.#renamed);
    if (messageName === undefined) return this.#tools.codec.decode(bytes, start, end);
    const message = decoded ?? String(fields.get(messageName) ?? '');
    fields.delete(messageName);
    const rest = this.#tools.codec.decode(bytes, cursor.restStart(), end).trim();
    return rest === '' ? message : `${message} ${rest}`;
  }

  findMessage(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean {
    const cursor = this.#cursor;
    if (!(this.#isJson || this.readHeader(bytes, start, end)) || !cursor.open(bytes, start, end)) return false;
    let messageRank = this.#messageKeys.length;
    span.start = -1;
    while (cursor.next()) {
      const rank = rankAmong(this.#messageKeys, messageRank, cursor);
      if (rank === messageRank) continue;
      messageRank = rank;
      span.start = cursor.valueStart;
      span.end = cursor.valueEnd;
    }
    const isQuoted = span.start > 0 && bytes[span.start - 1] === QUOTE;
    const isAll = skipBlanks(bytes, cursor.restStart(), end) >= end;
    return isQuoted && isAll && !includesByte(bytes, span.start, span.end, BACKSLASH);
  }

  /**
   * Also reads the time, level and message by their raw key names, since users type the keys that they see in the line.
   */
  fieldReader(name: string): LineFieldReader {
    const readOwn = this.#keyReader(name);
    const key = this.#renamed.get(name);
    if (key === undefined) return readOwn;
    const readRenamed = this.#keyReader(key);
    return (bytes, start, end) => {
      const own = readOwn(bytes, start, end);
      return own === undefined ? readRenamed(bytes, start, end) : own;
    };
  }

  fieldSpan(name: string): FieldSpan {
    const cursor = this.#cursor;
    const isJson = this.#isJson;
    const key = new Key(name, this.#tools.codec);
    return {
      start: 0,
      end: 0,
      isText: false,
      impliesHeader: isJson,
      find(bytes, start, end) {
        if (!cursor.open(bytes, start, end)) return false;
        while (cursor.next()) {
          if ((cursor.hash !== key.hash && cursor.hash >= 0) || !cursor.isAt(key)) continue;
          const from = (this.start = cursor.valueStart);
          const to = (this.end = cursor.valueEnd);
          this.isText = bytes[from - 1] === QUOTE;
          // JSON can write one number in several ways, so only plain integers can be compared as bytes.
          return isJson && !this.isText ? plainInteger(bytes, from, to) >= 0 : isVerbatim(bytes, from, to);
        }
        return false;
      },
    };
  }

  #keyReader(name: string): LineFieldReader {
    const cursor = this.#cursor;
    const key = new Key(name, this.#tools.codec);
    return (bytes, start, end) => (this.#moveTo(key, bytes, start, end) ? cursor.value() : undefined);
  }

  /** Leaves the cursor on the key. False if the line lacks it. */
  #moveTo(key: Key, bytes: Uint8Array, start: number, end: number): boolean {
    const cursor = this.#cursor;
    if (!cursor.open(bytes, start, end)) return false;
    cursor.skipTo?.(key);
    while (cursor.next()) if ((cursor.hash === key.hash || cursor.hash < 0) && cursor.isAt(key)) return true;
    return false;
  }

  verbatimParts(field: string): VerbatimParts {
    if (field === 'message' && this.#template !== undefined) return 'nothing';
    return this.#renamed.has(field) ? 'value' : 'name and value';
  }
}
