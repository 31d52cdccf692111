import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { valueOfText } from '../core/field-values.ts';
import type { KeyedFormat, XmlEvent } from '../../definition/format.ts';
import { compileLevelRule, type LevelReader } from '../core/level-rule.ts';
import { ByteBuilder, asciiBytes, hasAt, skipBlanks, startsUnindented, type Span } from '../core/line-text.ts';
import type { VerbatimParts, SyntaxTools } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import { OpenRecordSearch } from './open-record-search.ts';
import { remainingText, textOf, type Lines, type Structure } from '../core/structure.ts';
import { readXmlValues, unescapeXml } from '../fields/xml-values.ts';

const OPEN_TAG = 60;
const MAX_LOOKBACK_BYTES = 256 * 1024;
/** Markup that may come before the first event on its line, and between events. */
const PROLOGUE = /^\s*(?:<\?xml[^<>]*>\s*)?<(?:Events|log)(?:\s[^<>]*)?>\s*(?=<)/;
const BETWEEN_EVENTS = /<[?!][^<>]*>|<\/?(?:Events|log)(?:\s[^<>]*)?>/g;
const PROLOGUE_STARTS = ['<?xml', '<Events', '<log>'].map(asciiBytes);

/** How the parts of java.util.logging's frames are put together again. */
const BEFORE_FRAME_PART: Record<string, string> = { class: '\n\tat ', method: '.', line: ':' };

const isUnder = (name: string, path: string): boolean => name === path || name.startsWith(`${path}.`);

/** XML events, each of which opens on a line of its own. */
export class XmlEvents implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly messageIsRecord = false;
  readonly escapesText = false;
  readonly decodeMarkers = [{ text: '&' }];

  readonly #keys: KeyedFormat['keys'];
  readonly #event: XmlEvent;
  readonly #tools: SyntaxTools;
  readonly #opening: Uint8Array;
  readonly #unnamed: string[];
  readonly #headerKeys: string[];
  readonly #readLevel: LevelReader;
  readonly #joined = new ByteBuilder();
  readonly #eventAbove = new OpenRecordSearch((line) => this.#isOpenAfter(line), MAX_LOOKBACK_BYTES);
  /** The keys that the last `readHeader` took its time and level from. */
  #usedKeys: string[] = [];

  constructor(format: KeyedFormat, event: XmlEvent, tools: SyntaxTools) {
    this.#keys = format.keys;
    this.#event = event;
    this.#tools = tools;
    this.#opening = asciiBytes(`<${event.element}`);
    this.#unnamed = [event.element, ...(event.unnamed ?? [])];
    this.#headerKeys = [...format.keys.time, ...format.keys.level, ...(event.nanoseconds ? [event.nanoseconds] : [])];
    this.#readLevel = compileLevelRule(format.level ?? {}, tools.codec);
  }

  readHeader(lines: Lines): boolean {
    const start = this.#startOfEvent(lines);
    this.timestamped = false;
    this.level = NO_LEVEL;
    this.recognised = start >= 0;
    if (!this.recognised) return false;

    const joined = this.#joined;
    joined.end = 0;
    joined.add(lines.bytes, start, lines.end);
    while (lines.next() && this.#startOfEvent(lines) < 0) joined.addLine(lines);
    const values = new Map<string, string>();
    readXmlValues(textOf(joined, this.#tools.codec), 0, this.#unnamed, (name, value) => {
      if (this.#headerKeys.includes(name) && !values.has(name)) values.set(name, value);
      return values.size === this.#headerKeys.length;
    });
    this.#setHeader(values);
    return true;
  }

  isUnmatched(lines: Lines): boolean {
    if (!startsUnindented(lines) || lines.bytes[lines.start] === OPEN_TAG) return false;
    return !this.#eventAbove.isOpen(lines) && !isTraceLine(lines, this.#tools.codec);
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const xml = remainingText(lines, this.#tools.codec);
    if (!this.recognised) return xml;
    const values = new Map<string, string>();
    let trace = '';
    const end = readXmlValues(xml, PROLOGUE.exec(xml)?.[0].length ?? xml.indexOf('<'), this.#unnamed, (name, value) => {
      if (this.#event.trace !== undefined && isUnder(name, this.#event.trace)) {
        trace += (BEFORE_FRAME_PART[name.split('.frame.')[1] ?? ''] ?? '\n') + value;
      } else if (value !== '' && !this.#usedKeys.includes(name)) {
        values.set(name, values.has(name) ? `${values.get(name)}, ${value}` : value);
      }
    });
    const messageKey = this.#keys.message.find((key) => values.has(key));
    for (const [name, value] of values) if (name !== messageKey) fields.set(name, valueOfText(value));
    const rest = end < 0 ? '' : xml.slice(end).replace(BETWEEN_EVENTS, '').trim();
    const message = messageKey === undefined ? this.#summaryOf(values) : values.get(messageKey)!;
    return (message + trace + (rest && `\n${rest}`)).trimStart() || (end < 0 ? xml : '');
  }

  /** Repeated elements are joined, and a message may be put together from several. */
  verbatimParts(): VerbatimParts {
    return 'nothing';
  }

  decodedText(lines: Lines): string {
    return unescapeXml(remainingText(lines, this.#tools.codec));
  }

  #setHeader(values: Map<string, string>): void {
    const { codec, timestamp, readTimestamp } = this.#tools;
    const keyThat = (keys: string[], isRead: (bytes: Uint8Array) => boolean): string | undefined =>
      keys.find((key) => values.has(key) && isRead(codec.encode(values.get(key)!)));
    const time = keyThat(this.#keys.time, (bytes) => readTimestamp(bytes, 0, bytes.length) >= 0);
    const level = keyThat(
      this.#keys.level,
      (bytes) => (this.level = this.#readLevel(bytes, 0, bytes.length)) !== NO_LEVEL,
    );
    const { nanoseconds = '' } = this.#event;
    this.timestamped = time !== undefined;
    if (this.timestamped && timestamp.isEpoch)
      timestamp.epoch += Math.floor((Number(values.get(nanoseconds)) || 0) / 1000);
    this.#usedKeys = [...(this.timestamped ? [...this.#keys.time, nanoseconds] : []), level ?? ''];
  }

  #summaryOf(values: Map<string, string>): string {
    return (this.#event.summary ?? [])
      .flatMap((path) => [...values].filter(([name]) => isUnder(name, path)))
      .map(([name, value]) => `${name.slice(name.lastIndexOf('.') + 1)}: ${value}`)
      .join(', ');
  }

  /** The index of the tag that opens an event on this line, else -1. */
  #startOfEvent(line: Span): number {
    const { bytes, end } = line;
    let at = skipBlanks(bytes, line.start, end);
    if (at === end || bytes[at] !== OPEN_TAG) return -1;
    if (at === line.start && PROLOGUE_STARTS.some((start) => hasAt(bytes, at, end, start))) {
      at += PROLOGUE.exec(this.#tools.codec.decode(bytes, at, Math.min(end, at + 1024)))?.[0].length ?? 0;
    }
    const after = at + this.#opening.length;
    return hasAt(bytes, at, end, this.#opening) && (after === end || bytes[after]! <= 32 || bytes[after] === 62)
      ? at
      : -1;
  }

  #isOpenAfter(line: Span): boolean | null {
    if (textOf(line, this.#tools.codec).includes(`</${this.#event.element}>`)) return false;
    return this.#startOfEvent(line) >= 0 ? true : null;
  }
}
