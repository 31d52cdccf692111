import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import type { KeyedFormat, TextRecord } from '../../definition/format.ts';
import { remainingText, textOf, type Lines, type Structure } from '../core/structure.ts';
import type { SyntaxTools, VerbatimParts } from '../core/syntax.ts';
import { labelledLinesReader } from './labelled-lines.ts';
import { MODSECURITY_AUDIT } from './modsecurity-audit.ts';
import { ORACLE_AUDIT } from './oracle-audit.ts';
import type { RecordReader } from './record-reader.ts';
import { SETUP_SECTION } from './setup-section.ts';
import { SLOW_QUERY } from './slow-query.ts';
import { LDAP_AUDIT } from './ldap-audit.ts';
import { POWERSHELL_TRANSCRIPT } from './powershell-transcript.ts';

/** How an entry of a log with one header line usually begins: with a date and a time of day, or as a JSON object. */
export const OTHER_HEADER =
  /^(?:\W?\d{4}[-/.]\d\d[-/.]\d\d[T ]+\d\d?:|(?:<\d+>)?[A-Z][a-z]{2} +\d\d? \d\d:\d\d:|\{"(?:@?time|ts"|level"))/;

const READERS = {
  'slow-query': SLOW_QUERY,
  setupapi: SETUP_SECTION,
  modsecurity: MODSECURITY_AUDIT,
  oracle: ORACLE_AUDIT,
  ldap: LDAP_AUDIT,
  powershell: POWERSHELL_TRANSCRIPT,
};

/** Records of several lines of text, whose time may stand on any of them. */
export class TextRecords implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly messageIsRecord = false;
  readonly escapesText = false;
  readonly decodeMarkers = [];

  readonly #reader: RecordReader;
  readonly #tools: SyntaxTools;
  readonly #hasBareTime: boolean;
  /** For each byte, whether a record can begin with it. */
  readonly #mayStart = new Uint8Array(256);

  constructor(format: KeyedFormat, record: TextRecord, tools: SyntaxTools) {
    this.#reader = record.writer === 'any' ? labelledLinesReader(format, record, tools.codec) : READERS[record.writer];
    this.#tools = tools;
    this.#hasBareTime = record.timeLine !== undefined;
    const { firstCharacters } = this.#reader;
    if (firstCharacters === undefined) this.#mayStart.fill(1);
    else for (const byte of tools.codec.encode(firstCharacters)) this.#mayStart[byte] = 1;
  }

  readHeader(lines: Lines): boolean {
    this.timestamped = false;
    this.level = NO_LEVEL;
    this.recognised = this.#startsRecord(lines);
    if (!this.recognised) return false;
    const { codec, readTimestamp } = this.#tools;
    const bytes = codec.encode(this.#reader.timestampOf(this.#record(lines)) ?? '');
    this.timestamped = readTimestamp(bytes, 0, bytes.length) >= 0;
    if (!lines.timesOnly) this.level = this.#reader.levelOf?.(this.#record(lines)) ?? NO_LEVEL;
    return true;
  }

  /** A record may hold any text, so only what looks like another log's entry is out of place. */
  isUnmatched({ bytes, start, end }: Lines): boolean {
    if (this.#hasBareTime) return false;
    const hasRoom = end - start > 16;
    const mayHaveDigit =
      hasRoom && (bytes[start] === 123 || (bytes[start + 2]! - 48) >>> 0 <= 9 || (bytes[start + 5]! - 48) >>> 0 <= 9);
    return mayHaveDigit && OTHER_HEADER.test(this.#tools.codec.decode(bytes, start, Math.min(end, start + 32)));
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const text = remainingText(lines, this.#tools.codec);
    return this.recognised ? this.#reader.readBody(text.split('\n'), fields) : text;
  }

  /** Fields are renamed, and numbers lose their trailing zeros. */
  verbatimParts(): VerbatimParts {
    return 'nothing';
  }

  /** Leaves the cursor on the same line. */
  #startsRecord(lines: Lines): boolean {
    if (lines.start === lines.end || this.#mayStart[lines.bytes[lines.start]!] === 0) return false;
    const { codec } = this.#tools;
    return this.#reader.startsRecord(textOf(lines, codec), (side) => {
      const { offset } = lines;
      const text = (side === 'above' ? lines.previous() : lines.next()) ? textOf(lines, codec) : '';
      if (lines.offset !== offset) void (side === 'above' ? lines.next() : lines.previous());
      return text;
    });
  }

  *#record(lines: Lines): Generator<string> {
    lines.rewind();
    do yield textOf(lines, this.#tools.codec);
    while (lines.next() && !this.#startsRecord(lines));
  }
}
