// Fields that a message carries in its own text.
import type { FieldValue } from '../../../entry/entry.ts';
import { ESCAPE } from '../../../text/codec.ts';
import { unescapeQuoted } from '../../../text/escapes.ts';
import { takeEmbeddedData } from './embedded-data.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import type { EntryBytes } from '../core/source-reader.ts';

/**
 * A key must begin a word, which excludes the parameters of a URL. A value is in double quotes, single quotes, spaced
 * braces or none. auditd puts a group separator (0x1D) before the pairs that it adds to an enriched record.
 */
const PAIR =
  /(?<=^|[\s,;([{|\x1d])([A-Za-z_][\w.-]{0,99})=(?!=)(?:"([^"\\\n]*(?:\\.[^"\\\n]*)*)"|'([^'\n]*)'|(\{ [^{}\n]{1,500} \})|((?:(?![,;|](?:\s|$|[\w.-]+=))[^\s\x1d])*))/g;

const SEARCHED_LENGTH = 64 * 1024;

const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Drops the closing brackets that belong to the text around a value. */
function withoutOuterBrackets(value: string): string {
  const count = (bracket: string): number => value.split(bracket).length;
  const last = value.at(-1) ?? '';
  const opener = OPENERS[last];
  return opener !== undefined && value.length < 500 && count(last) > count(opener)
    ? withoutOuterBrackets(value.slice(0, -1))
    : value;
}

function addPairs(text: string, fields: Map<string, FieldValue>): void {
  const nested: string[] = [];
  for (const [, name, doubleQuoted, singleQuoted, braced, bare] of text.matchAll(PAIR)) {
    const quoted = doubleQuoted === undefined ? (singleQuoted ?? braced) : unescapeQuoted(doubleQuoted);
    addField(fields, name!, quoted ?? valueOfText(withoutOuterBrackets(bare!)));
    // auditd wraps the pairs of a user-space event in `msg='…'`.
    const inner = name === 'msg' ? (singleQuoted ?? braced) : braced;
    if (inner !== undefined) nested.push(inner);
  }
  for (const inner of nested) addPairs(inner, fields);
}

/** `isRecord` says that the message is the record itself, whose keys are fields already. */
export function addMessageFields(message: string, fields: Map<string, FieldValue>, isRecord = false): void {
  const searched = message.slice(0, SEARCHED_LENGTH);
  const outside = isRecord ? searched : takeEmbeddedData(searched, fields);
  if (outside.includes('=')) addPairs(outside, fields);
}

/**
 * A prefilter: false only when `addMessageFields` would find nothing in the entry's message. In a format that escapes
 * text, JSON embedded in the first line has backslashes or follows a `=`, so the record's own braces can be ignored.
 */
export function mayHoldMessageFields({ bytes, start, lineEnd, end }: EntryBytes, escapesText: boolean): boolean {
  const bracesFrom = escapesText && bytes[lineEnd - 1] === 125 ? lineEnd : start;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === 61 || byte === 92 || (byte === 123 && at >= bracesFrom)) return true;
    if (byte === 60 && (bytes[at + 1]! >= 65 || bytes[at + 1] === ESCAPE)) return true;
    // A JSON array may be a message written as byte values, as journalctl does.
    if (byte === 91 && escapesText && (bytes[at - 1] === 58 || bytes[at - 2] === 58)) return true;
  }
  return false;
}
