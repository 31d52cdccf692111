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
/** Characters, line breaks and colours are kept; the group takes any other byte that is not plain. */
const KEPT_OR_ODD = new RegExp(re`(?:${WIDE_CHARACTER}){1,1024}|\r?\n|\x1b\[[\d;]*m|([^\t -~])`, 'g');

const escaped = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

const escapeOdd = (bytes: string): string =>
  bytes.replace(KEPT_OR_ODD, (kept, odd?: string) => (odd === undefined ? kept : escaped(odd)));

/** In an entry that has escapes, text that looks like one is escaped too, so that every byte can be had back. */
const escapeAll = (bytes: string): string => escapeOdd(bytes.replace(/\\(?=x[\dA-F]{2})/g, escaped));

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

/** What to append to a file that ends in `last`, its final four bytes, so that the next entry stands alone. */
export function mending(last: Buffer, now: Date): Buffer {
  if (last.length === 0 || last.at(-1) === 10) return Buffer.alloc(0);
  // Half a character would put the encoding of the whole file in doubt.
  const lead = last.findLastIndex((byte) => byte >> 6 !== 2);
  const fillings = [0, 1, 2, 3].flatMap((length) => [Buffer.alloc(length, 0xbf), Buffer.alloc(length, 0x80)]);
  const filling = fillings.find((bytes) => isUtf8(Buffer.concat([last.subarray(lead), bytes]))) ?? fillings[0]!;
  return Buffer.concat([filling, Buffer.from(`${MENDED_MARK}${now.toISOString()}\n`)]);
}
