import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { RefusalError, type OutgoingEntry } from '../destinations/base/destination.ts';

/** A text that is shortened further says nothing. */
const MIN_TEXT_LENGTH = 64;

function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const kept = text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
  return `${kept}...(cut from ${Buffer.byteLength(text)} bytes)`;
}

function withTextsUpTo(entry: OutgoingEntry, length: number): OutgoingEntry {
  const fields = new Map<string, FieldValue>();
  for (const [name, value] of entry.fields)
    fields.set(name, typeof value === 'string' ? shorten(value, length) : value);
  const wholeText = entry.wholeText ?? (() => [entry.raw]);
  return { ...entry, message: shorten(entry.message, length), raw: shorten(entry.raw, length), fields, wholeText };
}

/** Encodes an entry that is too long, with its longest texts shortened until it fits. It keeps every field. */
export function fitEntry(
  entry: OutgoingEntry,
  maxBytes: number,
  encode: (entry: OutgoingEntry) => string | Buffer,
): string | Buffer {
  for (let length = maxBytes; length >= MIN_TEXT_LENGTH; length = Math.floor(length * 0.7)) {
    const message = encode(withTextsUpTo(entry, length));
    if (Buffer.byteLength(message) <= maxBytes) return message;
  }
  throw new RefusalError(`it takes more than ${maxBytes} bytes even with its texts shortened`);
}
