import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL } from '../../../entry/level.ts';
import { includesByte, type Codec } from '../../../text/codec.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { addField } from '../core/field-values.ts';
import { levelOfPriority } from '../core/level-rule.ts';
import type { LineFieldReader, SyntaxTools, VerbatimParts } from '../core/syntax.ts';
import { FACILITIES } from '../fields/group-types.ts';
import { CEF_HEADER_NAMES, SYSLOG_HEADER_NAMES, unescapeCef } from './cef-cursor.ts';
import { KeyedSyntax } from './keyed-syntax.ts';
import { BACKSLASH } from './pair-cursor.ts';

const facilityOf = (priority: FieldValue | undefined): string | undefined =>
  priority === undefined ? undefined : FACILITIES[Number(priority) >> 3];

/** CEF and LEEF. The message is the event's name and its `msg`, and `cs1Label=rule cs1=7` also gives `rule`. */
export class CefSyntax extends KeyedSyntax {
  override readonly decodeMarkers = [{ text: '\\=' }, { text: '\\|' }];

  readonly #codec: Codec;

  constructor(format: KeyedFormat, tools: SyntaxTools) {
    super(format, tools);
    this.#codec = tools.codec;
  }

  override readHeader(bytes: Uint8Array, start: number, end: number): boolean {
    if (!super.readHeader(bytes, start, end)) return false;
    if (this.level === NO_LEVEL) this.level = levelOfPriority(bytes, start, end);
    return true;
  }

  override readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string {
    const line = super.readBody(bytes, start, end, fields);
    const facility = facilityOf(fields.get('syslog_priority'));
    if (facility !== undefined) addField(fields, 'facility', facility);
    for (const [key, label] of fields) {
      const value = key.endsWith('Label') ? fields.get(key.slice(0, -'Label'.length)) : undefined;
      if (value !== undefined && typeof label === 'string' && label !== '') addField(fields, label, value);
    }
    if (!this.messageIsRecord) return line;
    const parts = new Set([fields.get('name') ?? fields.get('deviceEventClassId') ?? '', fields.get('msg') ?? '']);
    parts.delete('');
    this.messageIsRecord = parts.size === 0;
    return this.messageIsRecord ? line : [...parts].join(': ');
  }

  override fieldReader(name: string): LineFieldReader {
    const readOwn = super.fieldReader(name);
    if (name !== 'facility') return readOwn;
    const readPriority = super.fieldReader('syslog_priority');
    return (bytes, start, end) => readOwn(bytes, start, end) ?? facilityOf(readPriority(bytes, start, end));
  }

  override findMessage(): boolean {
    return false;
  }

  override decodedText(bytes: Uint8Array, start: number, end: number): string | null {
    return includesByte(bytes, start, end, BACKSLASH) ? unescapeCef(this.#codec.decode(bytes, start, end)) : null;
  }

  override verbatimParts(field: string): VerbatimParts {
    if (field === 'message' || field === 'facility') return 'nothing';
    const isInHeader = CEF_HEADER_NAMES.includes(field) || SYSLOG_HEADER_NAMES.includes(field);
    return isInHeader ? 'escapable value' : super.verbatimParts(field);
  }
}
