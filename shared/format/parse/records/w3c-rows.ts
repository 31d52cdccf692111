import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { COLON, SPACE, TAB } from '../../../text/ascii.ts';
import { LINE_FEED, includesByte } from '../../../text/codec.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { compileLevelRule, type LevelReader } from '../core/level-rule.ts';
import { ByteBuilder, asciiBytes, startsUnindented, type Span } from '../core/line-text.ts';
import type { VerbatimParts, SyntaxTools } from '../core/syntax.ts';
import { Cells } from './cells.ts';
import {
  followingText,
  remainingText,
  textOf,
  type Lines,
  type LinesFieldReader,
  type Structure,
} from '../core/structure.ts';
import { DateDirective } from './w3c-date.ts';

const FIELDS_DIRECTIVE = asciiBytes('#Fields:');
const DIRECTIVE_BYTES = 16 * 1024;
const DIRECTIVE = 35;
const DASH = 45;

/** The names that access logs share. Other columns keep their own. */
const ACCESS_NAMES = new Map([
  ['c-ip', 'client'],
  ['cs-username', 'user'],
  ['cs-method', 'method'],
  ['cs-uri-stem', 'path'],
  ['cs-uri', 'path'],
  ['cs-uri-query', 'query'],
  ['cs-version', 'protocol'],
  ['cs-host', 'vhost'],
  ['cs(host)', 'vhost'],
  ['sc-status', 'status'],
  ['sc-bytes', 'bytes'],
  ['cs(referer)', 'referer'],
  ['cs(referrer)', 'referer'],
  ['cs(user-agent)', 'agent'],
]);

/**
 * The W3C extended log format, as IIS writes it. A row's columns are those of the latest `#Fields` line, which may be
 * far above. The date and time cells are recognised by their syntax, so that opening a log and seeking a time never
 * search for that line, unless the rows have no date.
 */
export class W3cRows implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly messageIsRecord = false;
  readonly escapesText = false;
  readonly decodeMarkers = [];

  readonly #tools: SyntaxTools;
  readonly #levelName: string;
  readonly #readLevel: LevelReader;
  readonly #cells = new Cells();
  readonly #dateAndTime = new ByteBuilder();
  readonly #dateDirective = new DateDirective();
  /** The directive last read. */
  #directive = { sourceId: NaN, offset: -1, columns: [] as string[], level: -1 };

  constructor(format: KeyedFormat, tools: SyntaxTools) {
    this.#tools = tools;
    this.#levelName = format.keys.level[0] ?? '';
    this.#readLevel = compileLevelRule(format.level ?? {}, tools.codec);
  }

  readHeader(lines: Lines): boolean {
    this.level = NO_LEVEL;
    this.recognised = this.timestamped =
      startsUnindented(lines) && lines.bytes[lines.start] !== DIRECTIVE && this.#readsTimestamp(lines);
    if (!this.recognised || lines.timesOnly) return this.recognised;
    this.#columnsAt(lines);
    const { level } = this.#directive;
    const cells = this.#split(lines, level + 1);
    if (cells.has(level)) this.level = this.#readLevel(cells.bytes, cells.starts[level]!, cells.ends[level]!);
    return true;
  }

  isUnmatched(lines: Lines): boolean {
    return startsUnindented(lines) && lines.bytes[lines.start] !== DIRECTIVE;
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const { codec } = this.#tools;
    if (!this.recognised) return remainingText(lines, codec);
    const columns = this.#columnsAt(lines);
    this.#split(lines, columns.length);
    columns.forEach((name, column) => {
      const value = name === 'date' || name === 'time' ? undefined : this.#valueAt(column);
      if (value !== undefined) addField(fields, name, value);
    });
    const target = fields.has('query') ? `${fields.get('path')}?${fields.get('query')}` : fields.get('path');
    const request = [fields.get('method'), target, fields.get('protocol')].filter((part) => part !== undefined);
    const message = fields.has('path') ? request.join(' ') : textOf(lines, codec);
    return message + followingText(lines, codec, (line) => !line.startsWith('#'));
  }

  fieldReader(name: string): LinesFieldReader {
    return (lines) => {
      if (!this.#readsTimestamp(lines)) return undefined;
      const column = this.#columnsAt(lines).indexOf(name);
      this.#split(lines, column + 1);
      return this.#valueAt(column);
    };
  }

  verbatimParts(field: string): VerbatimParts {
    return field === 'message' ? 'nothing' : 'value';
  }

  #split(line: Span, wanted: number): Cells {
    const isTabbed = includesByte(line.bytes, line.start, Math.min(line.end, line.start + 48), TAB);
    this.#cells.split(line, isTabbed ? TAB : SPACE, wanted);
    return this.#cells;
  }

  #valueAt(column: number): FieldValue | undefined {
    const text = this.#cells.has(column) ? this.#cells.text(column, this.#tools.codec) : '-';
    return text === '-' ? undefined : valueOfText(text);
  }

  #readsTimestamp(line: Lines): boolean {
    return (
      this.#readsTimestampAmong(this.#split(line, 2)) || this.#readsTimestampAmong(this.#split(line, Infinity), line)
    );
  }

  /** When `row` is given, the cells are the complete row, and a missing date is taken from the `#Date` directive. */
  #readsTimestampAmong({ bytes, starts, ends, count }: Cells, row?: Lines): boolean {
    let date = -1;
    let time = -1;
    for (let cell = count - 1; cell >= 0; cell--) {
      const start = starts[cell]!;
      const length = ends[cell]! - start;
      if (length < 5 || (bytes[start]! - 48) >>> 0 > 9) continue;
      if (length === 10 && bytes[start + 4] === DASH && bytes[start + 7] === DASH) date = cell;
      else if (bytes[start + 2] === COLON && (length === 5 || (length >= 8 && bytes[start + 5] === COLON))) time = cell;
    }
    if (time < 0) return false;
    const joined = this.#dateAndTime;
    joined.end = 0;
    if (date >= 0) {
      joined.add(bytes, starts[date]!, ends[date]!);
    } else {
      const hour = 10 * (bytes[starts[time]!]! - 48) + bytes[starts[time]! + 1]! - 48;
      const day = row && !this.#columnsAt(row).includes('date') && this.#dateDirective.dayOf(row, hour);
      if (!day) return false;
      joined.add(day, 0, day.length);
    }
    joined.addByte(SPACE);
    joined.add(bytes, starts[time]!, ends[time]!);
    return this.#tools.readTimestamp(joined.bytes, 0, joined.end) >= 0;
  }

  #columnsAt({ source, offset: rowOffset }: Lines): string[] {
    const offset = source.lastLineWith(FIELDS_DIRECTIVE, rowOffset);
    if (source.id !== this.#directive.sourceId || offset !== this.#directive.offset) {
      const from = offset + FIELDS_DIRECTIVE.length;
      const bytes = offset < 0 ? new Uint8Array(0) : source.read(from, Math.min(rowOffset, from + DIRECTIVE_BYTES));
      const end = bytes.includes(LINE_FEED) ? bytes.indexOf(LINE_FEED) : bytes.length;
      const names = this.#tools.codec.decode(bytes, 0, end).match(/\S+/g) ?? [];
      const columns = names.map((name) => ACCESS_NAMES.get(name.toLowerCase()) ?? name);
      this.#directive = { sourceId: source.id, offset, columns, level: columns.indexOf(this.#levelName) };
    }
    return this.#directive.columns;
  }
}
