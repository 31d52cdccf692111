// The two forms of log that CMTrace reads. In both, all else follows the message, in a trailer:
//   <![LOG[message]LOG]!><time="11:00:00.000-60" date="03-01-2026" component="CAS" type="1" …>   (a client's)
//   message  $$<SMS_EXECUTIVE><03-01-2026 11:00:00.000-60><thread=26 (0x1A)>                     (a site server's)
import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, codeOfLevel, type Level, type LevelCode } from '../../../entry/level.ts';
import { readZone } from '../../../time/timestamp-parts.ts';
import { asciiBytes, hasAt, startsUnindented, type Span } from '../core/line-text.ts';
import type { VerbatimParts, SyntaxTools } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import { OpenRecordSearch } from './open-record-search.ts';
import { followingText, remainingText, textOf, type Lines, type Structure } from '../core/structure.ts';

export const CLIENT_OPENING = '<![LOG[';
export const SERVER_MARK = '$$<';
const CLIENT_CLOSING = ']LOG]!>';
const OPENING_BYTES = asciiBytes(CLIENT_OPENING);
const MAX_LOOKBACK_BYTES = 256 * 1024;

const CLIENT_TRAILER = /\]LOG\]!><((?:\s*\w+="[^"]*")+)\s*>/;
const ATTRIBUTE = /(\w+)="([^"]*)"/g;
const SERVER_TRAILER = /\$\$<([^<>]*)><([^<> ]+) ([^<>]+)><thread=(\d+)( \(0x\w+\))?>\s*$/;
/** Configuration Manager's own code gives its source file and line like this; a script gives its name or nothing. */
const NATIVE_SOURCE = /\.(?:cpp|cxx|c|hpp|h):\d+$/i;
const LEVELS = new Map<string, Level>([
  ['1', 'info'],
  ['2', 'warn'],
  ['3', 'error'],
]);

interface Trailer {
  /** Its range in the line. */
  start: number;
  end: number;
  values: Map<string, string>;
  /**
   * Whether Configuration Manager wrote it. Its bias follows Windows: the minutes to add to get UTC. Scripts imitate
   * the format, but write the opposite sign, no sign or always +000, which goes unnoticed because CMTrace ignores the
   * bias.
   */
  isNative: boolean;
}

function clientTrailer(line: string): Trailer | null {
  const match = CLIENT_TRAILER.exec(line);
  if (!match) return null;
  const values = new Map<string, string>();
  for (const [, name, value] of match[1]!.matchAll(ATTRIBUTE)) values.set(name!, value!);
  const isNative = NATIVE_SOURCE.test(values.get('file') ?? '');
  return { start: match.index, end: match.index + match[0].length, values, isNative };
}

function serverTrailer(line: string): Trailer | null {
  const match = SERVER_TRAILER.exec(line);
  if (!match) return null;
  const values = new Map(['component', 'date', 'time', 'thread'].map((name, index) => [name, match[index + 1]!]));
  return { start: line.slice(0, match.index).trimEnd().length, end: line.length, values, isNative: Boolean(match[5]) };
}

const opensRecord = ({ bytes, start, end }: Span): boolean => hasAt(bytes, start, end, OPENING_BYTES);

export class CmTraceRecords implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly messageIsRecord = false;
  readonly escapesText = false;
  readonly decodeMarkers = [];

  readonly #tools: SyntaxTools;
  readonly #recordAbove = new OpenRecordSearch((line) => this.#isOpenAfter(line), MAX_LOOKBACK_BYTES);

  constructor(tools: SyntaxTools) {
    this.#tools = tools;
  }

  readHeader(lines: Lines): boolean {
    const isClient = opensRecord(lines);
    let trailer = (isClient ? clientTrailer : serverTrailer)(this.#text(lines));
    if (isClient) {
      while (!trailer && lines.next() && !opensRecord(lines)) {
        const line = this.#text(lines);
        if (serverTrailer(line)) break;
        trailer = clientTrailer(line);
      }
    }
    const level = LEVELS.get(trailer?.values.get('type') ?? '');
    this.level = level ? codeOfLevel(level) : NO_LEVEL;
    this.timestamped = trailer !== null && this.#readTimestamp(trailer);
    this.recognised = isClient || trailer !== null;
    return this.recognised;
  }

  isUnmatched(lines: Lines): boolean {
    return startsUnindented(lines) && !this.#recordAbove.isOpen(lines) && !isTraceLine(lines, this.#tools.codec);
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const { codec } = this.#tools;
    if (!this.recognised) return remainingText(lines, codec);
    const isClient = opensRecord(lines);
    let above = '';
    let line = this.#text(lines).slice(isClient ? CLIENT_OPENING.length : 0);
    let trailer = (isClient ? clientTrailer : serverTrailer)(line);
    while (!trailer && lines.next()) {
      above += `${line}\n`;
      line = this.#text(lines);
      trailer = clientTrailer(line);
    }
    if (!trailer) return above + line;

    const used = [...(this.timestamped ? ['time', 'date'] : []), ...(this.level === NO_LEVEL ? [] : ['type'])];
    for (const [name, value] of trailer.values) if (value !== '' && !used.includes(name)) fields.set(name, value);
    const rest = line.slice(trailer.end).trim();
    return above + line.slice(0, trailer.start) + (rest && `\n${rest}`) + followingText(lines, codec);
  }

  /** A server's trailer does not name its component. */
  verbatimParts(): VerbatimParts {
    return 'value';
  }

  #text(line: Span): string {
    return textOf(line, this.#tools.codec);
  }

  #readTimestamp({ values, isNative }: Trailer): boolean {
    const { codec, timestamp, readTimestamp } = this.#tools;
    const bytes = codec.encode(`${values.get('date')} ${values.get('time')}`);
    const end = readTimestamp(bytes, 0, bytes.length);
    if (end < 0) return false;
    const bias = codec.decode(bytes, end, bytes.length);
    if (/^[+-]\d\d:\d\d$/.test(bias)) readZone(timestamp, bytes, end, bytes.length);
    else if (isNative && /^[+-]\d{1,3}$/.test(bias)) timestamp.offset = 0 - 60 * Number(bias);
    // Reject any other suffix, such as PM: ignoring it would give a wrong time.
    return /^[+\-\d:]*$/.test(bias);
  }

  #isOpenAfter(line: Span): boolean | null {
    if (this.#text(line).includes(CLIENT_CLOSING)) return false;
    return opensRecord(line) ? true : null;
  }
}
