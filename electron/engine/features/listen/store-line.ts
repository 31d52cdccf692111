// A message as the store holds it: valid UTF-8 with no control codes that could pass for anything but text.
import { isUtf8 } from 'node:buffer';
import { MENDED_MARK, STORE_INDENT, STORE_MARK } from '../../../../shared/format/builtin/syslog-store.ts';
import type { Message } from './read-message.ts';

const re = String.raw;

const UNUSUAL = /[^\t -~]/;
const TAIL = re`[\x80-\xbf]`;
const WIDE_CHARACTER =
  re`\xc2[\xa0-\xbf]|[\xc3-\xdf]${TAIL}|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef]${TAIL}|\xed[\x80-\x9f])${TAIL}` +
  re`|(?:\xf0[\x90-\xbf]|[\xf1-\xf3]${TAIL}|\xf4[\x80-\x8f])${TAIL}{2}`;
/** Valid UTF-8, line breaks and colour codes are kept; the group captures any other non-printable byte. */
const KEPT_OR_ODD = new RegExp(re`(?:${WIDE_CHARACTER}){1,1024}|\r?\n|\x1b\[[\d;]*m|([^\t -~])`, 'g');

const escaped = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

const escapeOdd = (bytes: string): string =>
  bytes.replace(KEPT_OR_ODD, (kept, odd?: string) => (odd === undefined ? kept : escaped(odd)));

/** In an entry with escapes, text that looks like one is escaped too, so that the original bytes can be recovered. */
const escapeAll = (bytes: string): string => escapeOdd(bytes.replace(/\\(?=x[\dA-F]{2})/g, escaped));

/** A message that has no header to escape along with it. Both have one character for each byte. */
export function storedText(bytes: string): { text: string; isEscaped: boolean } {
  const isEscaped = UNUSUAL.test(bytes) && escapeOdd(bytes) !== bytes;
  return { text: (isEscaped ? escapeAll(bytes) : bytes).replaceAll('\n', `\n${STORE_INDENT}`), isEscaped };
}

/** `arrival` is the sender and the transport. The result has one character for each byte. */
export function storeLine(message: Message, received: string, arrival: string, isCut: boolean): string {
  let { names, data, text } = message;
  let receipt = (isCut ? ',cut' : '') + (message.timestamp === null ? ',untimed' : '');
  if (UNUSUAL.test(text) || UNUSUAL.test(names) || UNUSUAL.test(data)) {
    if (data.includes('\n') || [names, data, text].some((part) => escapeOdd(part) !== part)) {
      names = escapeAll(names);
      data = escapeAll(data).replace(/[\r\n]/g, escaped);
      text = escapeAll(text);
      receipt += ',escaped';
    }
    text = text.replaceAll('\n', `\n${STORE_INDENT}`);
  }
  const head = `${message.timestamp ?? received} ${STORE_MARK} <${message.priority}> ${names}`;
  return `${head} ${arrival} ${received} ${receipt.slice(1) || '-'} ${data} ${text}\n`;
}

/**
 * What to append to a file left with an unfinished line, so that the next entry starts cleanly. `last` is its final
 * four bytes.
 */
export function repairSuffix(last: Buffer, now: Date): Buffer {
  if (last.length === 0 || last.at(-1) === 10) return Buffer.alloc(0);
  // An incomplete UTF-8 sequence could make the whole file be detected as another encoding.
  const lead = last.findLastIndex((byte) => byte >> 6 !== 2);
  const fillings = [0, 1, 2, 3].flatMap((length) => [Buffer.alloc(length, 0xbf), Buffer.alloc(length, 0x80)]);
  const filling = fillings.find((bytes) => isUtf8(Buffer.concat([last.subarray(lead), bytes]))) ?? fillings[0]!;
  return Buffer.concat([filling, Buffer.from(`${MENDED_MARK}${now.toISOString()}\n`)]);
}
